package dev.millrace.audio.internal.wav;

import dev.millrace.base.ByteInput;
import dev.millrace.caps.Structure;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Walks the chunks of a WAV file, and keeps what they say. Methods throw {@link IllegalArgumentException} with a fault. */
final class WavChunks {
    /** The size of samples that go on to the end of the input. */
    static final long TO_THE_END = -1;

    /** The most that is read of any chunk but the samples. */
    static final int LARGEST_READ = 1 << 20;

    private static final int CHUNK_HEADER = 8;
    private static final long FOUR_GIB = 1L << 32;

    private final ByteInput input;
    private ByteOrder order = ByteOrder.LITTLE_ENDIAN;
    private long riffSize;
    private long longDataSize = -1;
    private @Nullable WavFormat format;
    private Structure tags = InfoTags.NONE;
    private long dataStart;
    private long dataSize;

    WavChunks(ByteInput input) {
        this.input = input;
    }

    /** Reads up to the first sample. */
    void readHeader() {
        byte[] signature = input.readBytes(WavTypeFinder.SIGNATURE_SIZE);
        if (!WavTypeFinder.isWav(signature)) {
            throw new IllegalArgumentException(
                    signature.length == 0
                            ? "it is empty"
                            : signature.length < WavTypeFinder.SIGNATURE_SIZE
                                    ? "it has only " + signature.length + " bytes"
                                    : "it is not a WAV file; use decodebin for other types, or rawaudioparse for bare samples");
        }
        order = signature[3] == 'X' ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        riffSize = number(signature, 4);
        while (true) {
            byte[] header = input.readBytes(CHUNK_HEADER);
            if (header.length < CHUNK_HEADER) {
                throw new IllegalArgumentException("it ends before its samples begin; it is cut short or damaged");
            } else if (WavTypeFinder.id(header, 0).equals("data")) {
                dataStart = input.position();
                dataSize = trueDataSize(number(header, 4));
                return;
            }
            readChunk(header);
        }
    }

    /** Reads the chunks from the end of the samples on, and gives the offset of what is no chunk, or -1. */
    long readTrailer() {
        skipPadding(dataSize);
        while (true) {
            byte[] header = input.peek(CHUNK_HEADER);
            if (!isChunk(header)) {
                return header.length < CHUNK_HEADER ? -1 : input.position();
            }
            readChunk(input.readBytes(CHUNK_HEADER));
        }
    }

    private long trueDataSize(long claimed) {
        long length = input.size();
        if (longDataSize >= 0 && (claimed == FOUR_GIB - 1 || claimed == 0)) {
            return longDataSize == 0 && !isChunk(input.peek(CHUNK_HEADER)) ? streamedOrEmpty() : longDataSize;
        } else if (claimed == 0) {
            return riffSize + CHUNK_HEADER > dataStart && isChunk(input.peek(CHUNK_HEADER)) ? 0 : streamedOrEmpty();
        } else if (isPlaceholder(claimed) && (riffSize + CHUNK_HEADER != length || dataStart + claimed > length)) {
            return TO_THE_END;
        }
        // Some programs write past 4 GiB and let the size wrap round.
        return claimed + Math.max(0, length - dataStart - claimed) / FOUR_GIB * FOUR_GIB;
    }

    private long streamedOrEmpty() {
        return input.peek(1).length == 0 ? 0 : TO_THE_END;
    }

    /** Programs that write to a pipe claim 2 or 4 GiB, or a little less. */
    private static boolean isPlaceholder(long size) {
        return size >= 0xffff0000L || (size >= 0x7fff0000L && size <= 0x80000000L);
    }

    private boolean isChunk(byte[] header) {
        if (header.length < CHUNK_HEADER || !startsWithId(header)) {
            return false;
        }
        long length = input.size();
        return length < 0 || input.position() + CHUNK_HEADER + number(header, 4) <= length;
    }

    private static boolean startsWithId(byte[] bytes) {
        for (int i = 0; i < 4; i++) {
            if (i >= bytes.length || bytes[i] < ' ' || bytes[i] > 'z') {
                return false;
            }
        }
        return true;
    }

    private void readChunk(byte[] header) {
        long size = number(header, 4);
        long end = input.position() + size;
        switch (WavTypeFinder.id(header, 0)) {
            case "fmt " -> format = format == null ? new WavFormat(body(size)) : format;
            case "ds64" -> {
                ByteBuffer sizes = body(size);
                longDataSize = sizes.limit() >= 16 && sizes.getLong(8) < Long.MAX_VALUE / 2 ? sizes.getLong(8) : -1;
            }
            case "LIST" -> tags = InfoTags.read(body(size), tags);
            case "id3 ", "ID3 " -> tags = Id3Tags.read(body(size).array(), tags);
            default -> {}
        }
        input.seek(end);
        skipPadding(size);
    }

    /** An odd chunk is followed by one byte, which some programs leave out and some fill with anything. */
    private void skipPadding(long size) {
        if (size % 2 == 1) {
            byte[] next = input.peek(CHUNK_HEADER);
            boolean missing = isChunk(next)
                    && Character.isLetter(next[0])
                    && (next[4] < ' ' || !startsWithId(Arrays.copyOfRange(next, 1, 5)) || isKnown(next));
            input.seek(input.position() + (missing ? 0 : 1));
        }
    }

    private static boolean isKnown(byte[] header) {
        return List.of("data", "fmt ", "fact", "LIST", "JUNK", "bext", "id3 ").contains(WavTypeFinder.id(header, 0));
    }

    private ByteBuffer body(long size) {
        return ByteBuffer.wrap(input.readBytes((int) Math.min(size, LARGEST_READ)))
                .order(order);
    }

    private long number(byte[] bytes, int offset) {
        return Integer.toUnsignedLong(ByteBuffer.wrap(bytes).order(order).getInt(offset));
    }

    WavFormat format() {
        if (format == null) {
            throw new IllegalArgumentException("no fmt chunk before its samples says what they are");
        }
        return format;
    }

    Structure tags() {
        return tags;
    }

    long dataStart() {
        return dataStart;
    }

    /** The bytes of samples, or {@link #TO_THE_END}. */
    long dataSize() {
        return dataSize;
    }
}
