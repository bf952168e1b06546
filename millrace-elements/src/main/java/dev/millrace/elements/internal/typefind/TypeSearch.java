package dev.millrace.elements.internal.typefind;

import dev.millrace.caps.Caps;
import dev.millrace.registry.Registry;
import dev.millrace.registry.TypeFinder;
import java.util.Optional;
import java.util.function.IntSupplier;

/** Looks for the type of a stream in a head that grows until the answer is sure enough. */
final class TypeSearch {
    /** The most bytes that are looked at, after any ID3 tags. */
    static final int MOST_BYTES = 1 << 20;

    private static final int TAG_HEADER = 10;
    private static final int MOST_TAGS = 16;

    private final Registry registry;
    private final Bytes stream;
    private final IntSupplier minimum;

    /** The part of a stream that can be read now. */
    interface Bytes {
        /** Gives fewer bytes than asked if there are no more. */
        byte[] read(long offset, int size);
    }

    TypeSearch(Registry registry, Bytes stream, IntSupplier minimum) {
        this.registry = registry;
        this.stream = stream;
        this.minimum = minimum;
    }

    /** Where the media starts: ID3v2 tags, which may hold megabytes of cover art, say nothing about its type. */
    long mediaStart() {
        long start = 0;
        for (int tags = 0; tags < MOST_TAGS; tags++) {
            byte[] header = stream.read(start, TAG_HEADER);
            if (header.length < TAG_HEADER
                    || header[0] != 'I'
                    || header[1] != 'D'
                    || header[2] != '3'
                    || (header[3] | header[4] | header[6] | header[7] | header[8] | header[9]) < 0) {
                break;
            }
            boolean footer = (header[5] & 0x10) != 0;
            start += (footer ? 2 : 1) * TAG_HEADER + (header[6] << 21 | header[7] << 14 | header[8] << 7 | header[9]);
        }
        return start;
    }

    /** Searches a stream that can be read anywhere. */
    Optional<Caps> findInWhole() {
        long start = mediaStart();
        for (int size = 4096; ; size *= 4) {
            byte[] head = stream.read(start, size);
            boolean last = head.length < size || size >= MOST_BYTES;
            Optional<Caps> found = judge(head, start, last);
            if (found.isPresent() || last) {
                return found;
            }
        }
    }

    /** Searches what has arrived; unless it is the {@code last} chance, a doubtful match is not taken. */
    Optional<Caps> findSoFar(long start, long size, boolean last) {
        return judge(stream.read(start, Math.clamp(size, 0, MOST_BYTES)), start, last);
    }

    private Optional<Caps> judge(byte[] head, long start, boolean last) {
        int sureEnough = last || head.length >= 256 << 10 ? 1 : head.length >= 16 << 10 ? 50 : 80;
        Optional<Caps> found = match(head, sureEnough);
        return found.isEmpty() && last && start > 0 ? match(stream.read(0, 4096), 1) : found;
    }

    private Optional<Caps> match(byte[] head, int sureEnough) {
        return head.length == 0
                ? Optional.empty()
                : registry.findType(head)
                        .filter(match -> match.probability() >= Math.max(sureEnough, minimum.getAsInt()))
                        .map(TypeFinder.Match::caps);
    }
}
