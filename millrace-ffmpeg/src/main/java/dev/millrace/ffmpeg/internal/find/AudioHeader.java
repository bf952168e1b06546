package dev.millrace.ffmpeg.internal.find;

import org.jspecify.annotations.Nullable;

/**
 * The header of a frame of MPEG audio, ADTS, LOAS or AC-3.
 *
 * @param caps the type of the stream
 * @param rateCode the bits that give the sample rate
 * @param size the frame's length in bytes
 */
record AudioHeader(String caps, int rateCode, int size) {
    /** The bytes that are read. */
    static final int SIZE = 6;

    private static final int[] MPEG_RATES = {44_100, 48_000, 32_000};
    private static final int[][] MPEG_KILOBITS = {
        {32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448},
        {32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384},
        {32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320},
        {32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256},
        {8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160},
    };
    private static final int[] AC3_RATES = {48_000, 44_100, 32_000};
    private static final int[] AC3_KILOBITS = {
        32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384, 448, 512, 576, 640
    };

    static @Nullable AudioHeader at(byte[] data, int at) {
        if (at + SIZE > data.length) {
            return null;
        }
        int sync = (data[at] & 0xff) << 8 | (data[at + 1] & 0xff);
        int third = data[at + 2] & 0xff;
        if ((sync & 0xfff6) == 0xfff0) {
            int size = (data[at + 3] & 3) << 11 | (data[at + 4] & 0xff) << 3 | (data[at + 5] & 0xff) >> 5;
            return size <= SIZE
                    ? null
                    : new AudioHeader(
                            "audio/mpeg,mpegversion=4,stream-format=adts,framed=false", third >> 2 & 15, size);
        } else if ((sync & 0xffe0) == 0xffe0) {
            return mpeg(sync >> 3 & 3, 4 - (sync >> 1 & 3), third);
        } else if ((sync & 0xffe0) == 0x56e0) {
            return new AudioHeader(
                    "audio/mpeg,mpegversion=4,stream-format=loas,framed=false", 0, 3 + ((sync & 0x1f) << 8 | third));
        }
        return sync == 0x0b77 ? ac3(data, at) : null;
    }

    private static @Nullable AudioHeader mpeg(int version, int layer, int third) {
        int bitrateCode = third >> 4;
        int rateCode = third >> 2 & 3;
        if (version == 1 || layer == 4 || bitrateCode == 0 || bitrateCode == 15 || rateCode == 3) {
            return null;
        }
        boolean mpeg1 = version == 3;
        int rate = MPEG_RATES[rateCode] >> (mpeg1 ? 0 : version == 2 ? 1 : 2);
        int bitrate = 1000 * MPEG_KILOBITS[mpeg1 ? layer - 1 : layer == 1 ? 3 : 4][bitrateCode - 1];
        int padding = third >> 1 & 1;
        int size = layer == 1
                ? (12 * bitrate / rate + padding) * 4
                : (layer == 3 && !mpeg1 ? 72 : 144) * bitrate / rate + padding;
        return new AudioHeader("audio/mpeg,mpegversion=1,parsed=false,layer=" + layer, rate, size);
    }

    private static @Nullable AudioHeader ac3(byte[] data, int at) {
        int rateCode = data[at + 4] >> 6 & 3;
        int sizeCode = data[at + 4] & 0x3f;
        if ((data[at + 5] & 0xff) >> 3 > 10) {
            return new AudioHeader(
                    "audio/x-eac3", rateCode, 2 * (1 + ((data[at + 2] & 7) << 8 | (data[at + 3] & 0xff))));
        } else if (rateCode == 3 || sizeCode / 2 >= AC3_KILOBITS.length) {
            return null;
        }
        int words = AC3_KILOBITS[sizeCode / 2] * 96_000 / AC3_RATES[rateCode] + (rateCode == 1 ? sizeCode & 1 : 0);
        return new AudioHeader("audio/x-ac3", rateCode, 2 * words);
    }

    boolean continues(AudioHeader first) {
        return rateCode == first.rateCode && caps.equals(first.caps);
    }
}
