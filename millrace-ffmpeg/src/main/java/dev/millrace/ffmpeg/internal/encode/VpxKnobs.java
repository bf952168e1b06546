package dev.millrace.ffmpeg.internal.encode;

import dev.millrace.node.Property;

/** The properties of the VP8, VP9 and AV1 encoders. */
final class VpxKnobs {
    private static final int WORST = 63;
    private static final int GOOD_VP8_QUALITY = 10;
    private static final int GOOD_QUALITY = 28;
    private static final Property<Integer> THREADS = Knobs.number(
            "threads", 0, 0, 64, "Threads; 0 to suit the cores, but one for VP8, whose threads spin while they wait");
    private static final Property<Integer> LAG =
            Knobs.number("lag-in-frames", 0, 0, 25, "Frames that it may look ahead");
    private static final Property<Integer> COARSEST =
            Knobs.number("max-quantizer", WORST, 0, WORST, "The coarsest quantiser");
    private static final Property<Integer> KEY_DISTANCE =
            Knobs.count("keyframe-max-dist", 128, "The most frames between key frames");
    private static final Property<KeyFrames> KEY_MODE =
            Property.ofEnum("keyframe-mode", KeyFrames.AUTO, "Whether it places key frames itself");
    private static final Property<Usage> USAGE =
            Property.ofEnum("end-usage", Usage.VBR, "Variable or constant bitrate, or constrained or constant quality");
    private static final Property<Boolean> ROW_THREADS = Property.ofBoolean("row-mt", true, "Share rows among threads");
    private static final Property<Integer> TILE_COLUMNS = Knobs.number(
            "tile-columns", 0, 0, 6, "The base 2 logarithm of the tiles across; at 0, the encoder's choice");
    private static final Property<Integer> TILE_ROWS =
            Knobs.number("tile-rows", 0, 0, 2, "The base 2 logarithm of the tiles down");

    private VpxKnobs() {}

    private enum Usage {
        VBR,
        CBR,
        CQ,
        Q
    }

    private enum KeyFrames {
        DISABLED,
        AUTO
    }

    private enum Profile {
        GOOD_QUALITY,
        REALTIME,
        ALL_INTRA
    }

    private static Knobs common() {
        return new Knobs()
                .with(USAGE, KEY_MODE)
                .passing(THREADS, "threads")
                .passing(LAG, "lag-in-frames")
                .passing(COARSEST, "qmax")
                .with(
                        KEY_DISTANCE,
                        (setup, frames) ->
                                setup.set("g", setup.get(KEY_MODE) == KeyFrames.AUTO ? frames : Integer.MAX_VALUE));
    }

    static Knobs vpx(boolean vp9) {
        Property<Integer> level = Knobs.number(
                "cq-level", vp9 ? GOOD_QUALITY : GOOD_VP8_QUALITY, 0, WORST, "The quality to aim for; lower is better");
        Property<Integer> finest = Knobs.number("min-quantizer", 4, 0, WORST, "The finest quantiser");
        Property<Integer> buffer = Knobs.count("buffer-size", 6000, "Milliseconds over which the bitrate is held");
        Property<Integer> initial =
                Knobs.count("buffer-initial-size", 4000, "Milliseconds that a player buffers before it starts");
        Knobs knobs = common().with(level, buffer, initial)
                .passing(finest, "qmin")
                .with(
                        Knobs.count("target-bitrate", 0, "Bits a second; 0 for the constant quality of cq-level"),
                        (setup, bits) -> {
                            setRate(
                                    setup,
                                    bits,
                                    Math.max(setup.get(finest), setup.get(level)),
                                    vp9 ? 0 : setup.ampleBitrate());
                            setup.options()
                                    .setIf(
                                            bits > 0,
                                            "bufsize",
                                            Math.min(Integer.MAX_VALUE, (long) bits * setup.get(buffer) / 1000))
                                    .setIf(
                                            bits > 0,
                                            "rc_init_occupancy",
                                            Math.min(Integer.MAX_VALUE, (long) bits * setup.get(initial) / 1000));
                        })
                .with(
                        Property.ofLong(
                                        "deadline",
                                        1_000_000,
                                        "Microseconds for a frame; 1 is real time and 0 the best quality")
                                .withRange(0L, (long) Integer.MAX_VALUE),
                        (setup, micros) -> setup.set("deadline", micros))
                .with(
                        Knobs.number("cpu-used", 4, -16, 16, "Higher is faster and rougher"),
                        (setup, speed) -> setup.set("cpu-used", vp9 ? Math.clamp(speed, -8, 8) : speed))
                .passing(Property.ofBoolean("auto-alt-ref", false, "Make hidden reference frames"), "auto-alt-ref")
                .passing(
                        Knobs.number("arnr-maxframes", 0, 0, 15, "Frames that are blended into a hidden reference"),
                        "arnr-maxframes")
                .passing(Knobs.number("arnr-strength", 3, 0, 6, "How strongly they are blended"), "arnr-strength")
                .passing(
                        Knobs.number(
                                "dropframe-threshold",
                                0,
                                0,
                                100,
                                "Drop frames when the buffer is below this percentage"),
                        "drop-threshold")
                .passing(Knobs.number("sharpness", 0, 0, 7, "Weakens the loop filter"), "sharpness")
                .passing(
                        Knobs.count("static-threshold", 1, "Blocks that change less than this are skipped"),
                        "static-thresh")
                .overriding(Knobs.number("noise-sensitivity", 0, 0, 4, "How much noise to remove"), "noise-sensitivity")
                .overriding(
                        Knobs.count("max-intra-bitrate", 0, "The largest key frame, as a percentage of the average"),
                        "max-intra-rate")
                .overriding(
                        Knobs.number("undershoot", 100, 0, 100, "How far below the bitrate it may go, in percent"),
                        "undershoot-pct")
                .overriding(
                        Knobs.number("overshoot", 100, 0, 100, "How far above the bitrate it may go, in percent"),
                        "overshoot-pct")
                .overriding(
                        Property.ofString(
                                "error-resilient",
                                "",
                                "default, partitions or both joined by +, to survive lost packets"),
                        "error-resilient");
        return vp9
                ? knobs.passing(ROW_THREADS, "row-mt")
                        .overriding(TILE_COLUMNS, "tile-columns")
                        .overriding(TILE_ROWS, "tile-rows")
                : knobs.then(setup -> setup.set("threads", Math.max(1, setup.get(THREADS))))
                        .with(
                                Knobs.number("token-partitions", 1, 0, 8, "Parts of a frame that can be decoded apart"),
                                (setup, parts) -> setup.set("slices", parts));
    }

    static Knobs av1() {
        return common().with(
                        Knobs.count("target-bitrate", 0, "Kilobits a second; 0 for a constant, good quality"),
                        (setup, kilobits) -> setRate(setup, 1000L * kilobits, GOOD_QUALITY, 0))
                .overriding(Knobs.number("min-quantizer", 0, 0, WORST, "The finest quantiser"), "qmin")
                .with(
                        Knobs.number("cpu-used", 8, 0, 10, "Higher is faster and rougher"),
                        (setup, speed) -> setup.set("cpu-used", Math.min(speed, 8)))
                .with(
                        Property.ofEnum(
                                "usage-profile", Profile.REALTIME, "good-quality is smaller and many times slower"),
                        (setup, profile) -> setup.set(
                                        "usage",
                                        switch (profile) {
                                            case GOOD_QUALITY -> "good";
                                            case REALTIME -> "realtime";
                                            case ALL_INTRA -> "allintra";
                                        })
                                .setIf(profile == Profile.ALL_INTRA, "g", 0))
                .passing(ROW_THREADS, "row-mt")
                .overriding(TILE_COLUMNS, "tile-columns")
                .overriding(TILE_ROWS, "tile-rows");
    }

    /** FFmpeg picks the library's mode from which of these options are set. */
    private static void setRate(Knobs.Setup setup, long bits, int quality, long ceiling) {
        Usage usage = bits == 0 ? Usage.Q : setup.get(USAGE);
        setup.set("b", usage == Usage.Q ? ceiling : bits)
                .setIf(usage == Usage.CBR, "minrate", bits)
                .setIf(usage == Usage.CBR, "maxrate", bits)
                .setIf(usage == Usage.CQ || usage == Usage.Q, "crf", Math.min(quality, setup.get(COARSEST)));
    }
}
