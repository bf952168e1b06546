package dev.millrace.ffmpeg.internal.stream;

import dev.millrace.caps.Structure;
import java.util.stream.Stream;

/** How much memory the packets of a coded stream take, judged by its caps. */
public final class PacketSizes {
    /** In packets of the largest size, which is many times the average. */
    private static final int PACKETS_OF_ROOM = 48;

    private PacketSizes() {}

    /** Room for several seconds of the densest of some streams, within a limit. */
    public static long roomFor(Stream<Structure> streams, long most) {
        return Math.min(
                most,
                PACKETS_OF_ROOM * streams.mapToLong(PacketSizes::largest).max().orElse(most));
    }

    /** About the largest packet that a stream with these caps has, for the memory plan. */
    public static long largest(Structure caps) {
        long pixels =
                (long) caps.getInt("width").orElse(0) * caps.getInt("height").orElse(0);
        if (pixels == 0) {
            return caps.name().startsWith("audio/")
                    ? 4096L * caps.getInt("channels").orElse(2) * 4
                    : 1 << 20;
        }
        return 16_384
                + switch (Codec.of(caps)) {
                    case PNG, FFV1, PRORES, OTHER_VIDEO -> pixels * 4;
                    case JPEG, RAW_VIDEO -> pixels * 2;
                    default -> pixels * 3 / 4;
                };
    }
}
