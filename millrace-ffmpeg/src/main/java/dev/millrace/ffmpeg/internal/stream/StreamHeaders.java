package dev.millrace.ffmpeg.internal.stream;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/** The header packets of the Xiph codecs: a list in caps, and one block of bytes in FFmpeg. */
public final class StreamHeaders {
    /** The size of FLAC's STREAMINFO block. */
    public static final int FLAC_INFO_SIZE = 34;

    /** What precedes STREAMINFO in FLAC's first header: the Ogg mapping, the marker and the block's own header. */
    private static final byte[] FLAC_PREFIX = {
        0x7f, 'F', 'L', 'A', 'C', 1, 0, 0, 0, 'f', 'L', 'a', 'C', 0, 0, 0, FLAC_INFO_SIZE
    };

    private static final int LACE = 255;

    private StreamHeaders() {}

    /** Empty if the codec has no header packets, or the data does not hold them. */
    static List<byte[]> split(Codec codec, byte[] data) {
        return switch (codec) {
            case OPUS -> List.of(data);
            case FLAC -> {
                int from = data.length > 8 && data[0] == 'f' && data[1] == 'L' ? 8 : 0;
                yield data.length < from + FLAC_INFO_SIZE
                        ? List.of()
                        : List.of(ByteBuffer.allocate(FLAC_PREFIX.length + FLAC_INFO_SIZE)
                                .put(FLAC_PREFIX)
                                .put(data, from, FLAC_INFO_SIZE)
                                .array());
            }
            case VORBIS, THEORA -> data[0] == 2 ? unlace(data) : List.of();
            default -> List.of();
        };
    }

    private static List<byte[]> unlace(byte[] data) {
        int[] sizes = new int[2];
        int at = 1;
        for (int i = 0; i < sizes.length; i++) {
            for (int part = LACE; part == LACE && at < data.length; at++) {
                part = data[at] & 0xff;
                sizes[i] += part;
            }
        }
        int second = at + sizes[0];
        int third = second + sizes[1];
        return third >= data.length
                ? List.of()
                : List.of(
                        Arrays.copyOfRange(data, at, second),
                        Arrays.copyOfRange(data, second, third),
                        Arrays.copyOfRange(data, third, data.length));
    }

    static byte[] join(Codec codec, List<byte[]> headers) {
        byte[] first = headers.getFirst();
        if (codec == Codec.FLAC) {
            return Arrays.copyOfRange(first, Math.max(0, first.length - FLAC_INFO_SIZE), first.length);
        } else if (codec != Codec.VORBIS && codec != Codec.THEORA) {
            return first;
        }
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        joined.write(headers.size() - 1);
        for (byte[] header : headers.subList(0, headers.size() - 1)) {
            for (int left = header.length; left >= 0; left -= LACE) {
                joined.write(Math.min(left, LACE));
            }
        }
        headers.forEach(joined::writeBytes);
        return joined.toByteArray();
    }
}
