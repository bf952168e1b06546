package dev.millrace.ffmpeg.internal.encode;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_FLAG_QSCALE;
import static org.bytedeco.ffmpeg.global.avutil.FF_QP2LAMBDA;
import static org.bytedeco.ffmpeg.global.avutil.av_malloc;

import dev.millrace.ffmpeg.internal.av.Av;
import dev.millrace.node.Property;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.javacpp.ShortPointer;

/** The properties of the encoders for still pictures, lossless video and older codecs. */
final class PictureKnobs {
    /** At this scale FFmpeg uses a quantisation table as it is given. */
    private static final int UNIT_SCALE = 8;

    private static final int BLOCK = 64;
    private static final int GOOD_SCALE = 3;

    // The example tables of ITU-T T.81, annex K, which the usual quality scale refers to.
    private static final int[] LUMA = {
        16, 11, 10, 16, 24, 40, 51, 61, 12, 12, 14, 19, 26, 58, 60, 55, 14, 13, 16, 24, 40, 57, 69, 56, 14, 17, 22, 29,
                51, 87, 80, 62,
        18, 22, 37, 56, 68, 109, 103, 77, 24, 35, 55, 64, 81, 104, 113, 92, 49, 64, 78, 87, 103, 121, 120, 101, 72, 92,
                95, 98, 112, 100, 103, 99
    };

    /** Its other entries are {@link #CHROMA_REST}. */
    private static final int[] CHROMA = {
        17, 18, 24, 47, 99, 99, 99, 99, 18, 21, 26, 66, 99, 99, 99, 99, 24, 26, 56, 99, 99, 99, 99, 99, 47, 66
    };

    private static final int CHROMA_REST = 99;

    private PictureKnobs() {}

    static Knobs jpeg() {
        return new Knobs()
                .with(VideoEncoder.SNAPSHOT)
                .with(
                        Knobs.number("quality", 85, 0, 100, "From 0, the smallest, to 100, the best"),
                        (setup, quality) -> {
                            setup.context()
                                    .intra_matrix(table(LUMA, quality))
                                    .chroma_intra_matrix(table(CHROMA, quality));
                            fixScale(setup, UNIT_SCALE);
                            setup.set("thread_type", "slice").set("threads", 1).set("huffman", "default");
                        });
    }

    private static ShortPointer table(int[] base, int quality) {
        int percent = quality < 50 ? 5000 / Math.max(1, quality) : 200 - 2 * quality;
        ShortPointer table = new ShortPointer(Av.allocated(av_malloc(BLOCK * (long) Short.BYTES)));
        for (int i = 0; i < BLOCK; i++) {
            // FFmpeg's coefficients overflow with a step of 1.
            table.put(i, (short) Math.clamp(((i < base.length ? base[i] : CHROMA_REST) * percent + 50) / 100, 2, 255));
        }
        return table;
    }

    private static void fixScale(Knobs.Setup setup, int scale) {
        AVCodecContext context = setup.context();
        context.flags(context.flags() | AV_CODEC_FLAG_QSCALE).global_quality(scale * FF_QP2LAMBDA);
    }

    static Knobs png() {
        return new Knobs()
                .with(VideoEncoder.SNAPSHOT)
                .passing(
                        Knobs.number("compression-level", 6, 0, 9, "From 0, the fastest, to 9, the smallest"),
                        "compression_level")
                .then(setup -> setup.set("threads", 1));
    }

    static Knobs ffv1() {
        return new Knobs()
                .passing(Knobs.count("gop-size", 12, "Frames between key frames"), "g")
                .overriding(
                        Knobs.number(
                                "slices",
                                0,
                                0,
                                1024,
                                "Parts of a frame that are coded apart; 0 for the encoder's choice"),
                        "slices")
                .overriding(Property.ofBoolean("slicecrc", true, "Protect each slice with a checksum"), "slicecrc");
    }

    static Knobs mpeg() {
        return new Knobs()
                .with(Knobs.count("bitrate", 0, "Bits a second; 0 for a constant, good quality"), (setup, bits) -> {
                    if (bits == 0) {
                        fixScale(setup, GOOD_SCALE);
                    }
                    setup.options().setIf(bits > 0, "b", bits);
                })
                .passing(Knobs.count("gop-size", 12, "Frames between key frames"), "g")
                .passing(Knobs.number("max-bframes", 0, 0, 16, "B-frames in a row"), "bf");
    }
}
