package dev.millrace.ffmpeg.internal.demux;

import dev.millrace.ffmpeg.internal.av.Av;
import dev.millrace.ffmpeg.internal.stream.PacketSizes;
import org.jspecify.annotations.Nullable;

/**
 * Gives packets in the order of their decoding times, however the file lays them out, by reading a bounded way ahead.
 * Queues downstream then never fill with one stream while something waits for another.
 */
final class Interleaver {
    private static final long MOST_BYTES = 8 << 20;

    private final ContainerReader reader;
    private final long mostTime;
    private volatile long mostBytes;
    private long bytes;
    private long latest = Av.NO_TIME;
    private boolean exhausted;

    Interleaver(ContainerReader reader, long mostTime) {
        this.reader = reader;
        this.mostTime = mostTime;
    }

    /** Reads until every stream has a packet waiting, or a limit or the end is reached. */
    void fill() {
        if (mostBytes == 0) {
            mostBytes = PacketSizes.roomFor(
                    reader.tracks().stream().filter(Track::isDense).map(Track::caps), MOST_BYTES);
        }
        while (!exhausted && needsMore()) {
            Packet packet = reader.read();
            if (packet == null) {
                exhausted = true;
            } else {
                add(packet);
            }
        }
    }

    void add(Packet packet) {
        bytes += packet.buffer().size();
        latest = Math.max(latest, packet.dts());
        packet.track().waiting.add(packet);
    }

    private boolean needsMore() {
        Packet first = first();
        if (first == null) {
            return true;
        } else if (bytes < mostBytes && latest - first.dts() < mostTime) {
            for (Track track : reader.tracks()) {
                if (track.isDense() && track.waiting.isEmpty()) {
                    return true;
                }
            }
        }
        return false;
    }

    /** The earliest waiting packet, borrowed. */
    @Nullable
    Packet first() {
        Packet first = null;
        for (Track track : reader.tracks()) {
            Packet head = track.waiting.peek();
            first = head != null && (first == null || head.dts() < first.dts()) ? head : first;
        }
        return first;
    }

    /** Takes the earliest waiting packet; null if there is none. */
    @Nullable
    Packet take() {
        Packet first = first();
        if (first != null) {
            first.track().waiting.remove();
            bytes -= first.buffer().size();
        }
        return first;
    }

    /** The most bytes that are held, apart from one packet. Any thread. */
    long mostBytes() {
        return mostBytes;
    }

    /** Whether the last packet of the file has been read. */
    boolean isExhausted() {
        return exhausted;
    }

    void clear() {
        for (Packet packet = take(); packet != null; packet = take()) {
            packet.buffer().close();
        }
        latest = Av.NO_TIME;
        exhausted = false;
    }
}
