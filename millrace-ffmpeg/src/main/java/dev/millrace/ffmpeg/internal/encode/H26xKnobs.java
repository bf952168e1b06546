package dev.millrace.ffmpeg.internal.encode;

import static org.bytedeco.ffmpeg.global.avcodec.AV_PROFILE_H264_CONSTRAINED_BASELINE;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PROFILE_H264_HIGH;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PROFILE_H264_MAIN;

import dev.millrace.node.Property;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The properties of the H.264 and H.265 encoders. */
final class H26xKnobs {
    private static final int WORST_QP = 51;
    private static final int GOOD_QP = 22;
    private static final int FAIR_QP = 30;
    private static final Property<Preset> PRESET =
            Property.ofEnum("speed-preset", Preset.MEDIUM, "Slower presets compress better");
    private static final Property<Integer> KILOBITS = Knobs.number("bitrate", 2048, 1, 2_048_000, "Kilobits a second");
    private static final Property<Integer> KEY_INTERVAL =
            Knobs.count("key-int-max", 0, "The most frames between key frames; 0 for the encoder's choice");
    private static final Property<String> OPTIONS =
            Property.ofString("option-string", "", "The library's own options, as name=value:name=value");

    private H26xKnobs() {}

    private enum Preset {
        NONE,
        ULTRAFAST,
        SUPERFAST,
        VERYFAST,
        FASTER,
        FAST,
        MEDIUM,
        SLOW,
        SLOWER,
        VERYSLOW,
        PLACEBO
    }

    private enum Complexity {
        LOW,
        MEDIUM,
        HIGH
    }

    private enum Deblocking {
        ON,
        OFF
    }

    private enum X265Tune {
        NONE,
        PSNR,
        SSIM,
        GRAIN,
        ZEROLATENCY,
        FASTDECODE,
        ANIMATION
    }

    private enum PsyTune {
        NONE,
        FILM,
        ANIMATION,
        GRAIN,
        PSNR,
        SSIM
    }

    private enum Search {
        DIA,
        HEX,
        UMH,
        ESA,
        TESA
    }

    private enum RateControl implements Numbered {
        QUALITY(0),
        BITRATE(1),
        BUFFER(2),
        OFF(-1);

        private final int number;

        RateControl(int number) {
            this.number = number;
        }

        @Override
        public int number() {
            return number;
        }
    }

    private enum Pass implements Numbered {
        CBR(0),
        QUANT(4),
        QUAL(5);

        private final int number;

        Pass(int number) {
            this.number = number;
        }

        @Override
        public int number() {
            return number;
        }
    }

    static Knobs openH264() {
        Property<Integer> bitrate = Knobs.count("bitrate", 0, "Bits a second; 0 for a constant, good quality");
        Property<Integer> qpMin = Knobs.number("qp-min", 0, 0, WORST_QP, "The finest quantiser");
        Property<Integer> qpMax = Knobs.number("qp-max", WORST_QP, 0, WORST_QP, "The coarsest quantiser");
        return new Knobs()
                .with(qpMin, qpMax)
                .with(bitrate, (setup, bits) -> {
                    int finest =
                            setup.get(qpMin) > 0 || bits > 0 ? setup.get(qpMin) : Math.min(GOOD_QP, setup.get(qpMax));
                    int coarsest =
                            setup.get(qpMax) < WORST_QP || bits > 0 ? setup.get(qpMax) : Math.max(FAIR_QP, finest);
                    setup.set("b", bits > 0 ? bits : setup.ampleBitrate())
                            .set("qmin", Math.max(1, finest))
                            .set("qmax", Math.max(1, coarsest));
                })
                .passing(Knobs.count("max-bitrate", 0, "The most bits a second; 0 for no limit"), "maxrate")
                .passing(Knobs.count("gop-size", 90, "Frames between key frames"), "g")
                .passing(Property.ofEnum("rate-control", RateControl.QUALITY, "What the quantiser follows"), "rc_mode")
                .passing(
                        Property.ofBoolean("enable-frame-skip", false, "Leave frames out to hold the bitrate"),
                        "allow_skip_frames")
                .passing(Knobs.number("multi-thread", 0, 0, 16, "Threads; 0 to suit the cores"), "threads")
                .overriding(
                        Knobs.number("num-slices", 1, 1, 35, "Slices in a frame; at 1, one for each thread"), "slices")
                .with(
                        Property.ofEnum("deblocking", Deblocking.ON, "Smooth the edges of blocks"),
                        (setup, mode) -> setup.set("loopfilter", mode == Deblocking.ON ? 1 : 0))
                .with(
                        Property.ofEnum(
                                "complexity",
                                Complexity.MEDIUM,
                                "High uses CABAC and the High profile, for smaller files"),
                        (setup, level) -> {
                            boolean high = setup.profile().isEmpty()
                                    ? level == Complexity.HIGH
                                    : !setup.profile().contains("baseline");
                            setup.set("coder", high ? "cabac" : "cavlc");
                            setup.context()
                                    .profile(
                                            !high
                                                    ? AV_PROFILE_H264_CONSTRAINED_BASELINE
                                                    : setup.profile().equals("main")
                                                            ? AV_PROFILE_H264_MAIN
                                                            : AV_PROFILE_H264_HIGH);
                        });
    }

    static Knobs x264() {
        Property<Integer> quantizer =
                Knobs.number("quantizer", 21, 0, 50, "The quantiser or quality, for pass=quant and pass=qual");
        Property<Integer> capacity =
                Knobs.number("vbv-buf-capacity", 600, 0, 10_000, "Milliseconds over which the bitrate is held");
        Property<PsyTune> psy = Property.ofEnum("psy-tune", PsyTune.NONE, "What kind of picture to expect");
        return new Knobs()
                .with(KILOBITS, quantizer, capacity, psy, VideoEncoder.BYTE_STREAM)
                .with(Property.ofEnum("pass", Pass.CBR, "Constant bitrate, quantiser or quality"), (setup, pass) -> {
                    long bits = 1000L * setup.get(KILOBITS);
                    if (pass == Pass.CBR) {
                        setup.set("b", bits)
                                .setIf(setup.get(capacity) > 0, "maxrate", bits)
                                .set("bufsize", bits * setup.get(capacity) / 1000);
                    } else {
                        setup.set(pass == Pass.QUANT ? "qp" : "crf", setup.get(quantizer));
                    }
                })
                .with(
                        PRESET,
                        (setup, preset) -> setup.options().setIf(preset != Preset.NONE, "preset", Knobs.text(preset)))
                .with(
                        Property.ofString("tune", "", "Any of stillimage, fastdecode and zerolatency, joined by +"),
                        (setup, flags) -> {
                            String tunes = x264Tunes(flags, setup.get(psy));
                            setup.options()
                                    .setIf(!tunes.isEmpty(), "tune", tunes)
                                    .setIf(tunes.contains("zerolatency"), "thread_type", "slice");
                        })
                .overriding(KEY_INTERVAL, "g")
                .overriding(Knobs.number("bframes", 0, 0, 16, "B-frames in a row; at 0, the preset's"), "bf")
                .overriding(Knobs.number("ref", 3, 1, 16, "Reference frames"), "refs")
                .overriding(Knobs.number("qp-min", 10, 0, 63, "The finest quantiser"), "qmin")
                .overriding(Knobs.number("qp-max", WORST_QP, 0, 63, "The coarsest quantiser"), "qmax")
                .overriding(
                        Knobs.number("rc-lookahead", 40, 0, 250, "Frames that rate control looks ahead"),
                        "rc-lookahead")
                .overriding(Knobs.number("subme", 1, 1, 10, "How finely motion is estimated"), "subq")
                .overriding(Property.ofEnum("me", Search.HEX, "How motion is searched"), "motion-est")
                .overriding(Property.ofBoolean("cabac", true, "Use arithmetic coding"), "coder")
                .overriding(Property.ofBoolean("b-adapt", true, "Choose where B-frames go"), "b_strategy")
                .overriding(Property.ofBoolean("dct8x8", false, "Use the larger transform"), "8x8dct")
                .overriding(
                        Property.ofBoolean("intra-refresh", false, "Refresh in waves rather than by key frames"),
                        "intra-refresh")
                .passing(Property.ofBoolean("aud", true, "Start each frame with a delimiter"), "aud")
                .passing(Knobs.count("threads", 0, "Threads; 0 to suit the cores"), "threads")
                .with(
                        Property.ofBoolean("sliced-threads", false, "Share out slices, which adds no latency"),
                        (setup, on) -> setup.options().setIf(on, "thread_type", "slice"))
                .overriding(OPTIONS, "x264-params")
                .then(setup -> setup.set("forced-idr", 1)
                        .setIf(
                                !setup.profile().isEmpty(),
                                "profile",
                                setup.profile().replace("constrained-", "").replaceAll("[-:]", "")));
    }

    /** Launch lines give the flags by name or as a number. */
    private static String x264Tunes(String flags, PsyTune psy) {
        List<String> names = List.of("stillimage", "fastdecode", "zerolatency");
        List<String> tunes = new ArrayList<>(psy == PsyTune.NONE ? List.of() : List.of(Knobs.text(psy)));
        if (flags.matches("0x\\p{XDigit}{1,8}|\\d{1,9}")) {
            IntStream.range(0, names.size())
                    .filter(bit -> (Long.decode(flags) >> bit & 1) != 0)
                    .forEach(bit -> tunes.add(names.get(bit)));
        } else if (!flags.isEmpty()) {
            tunes.addAll(List.of(flags.split("[+|]", -1)));
        }
        return String.join(",", tunes);
    }

    static Knobs x265() {
        return new Knobs()
                .with(KILOBITS)
                .with(
                        Knobs.number("qp", -1, -1, WORST_QP, "A constant quantiser; -1 to follow the bitrate"),
                        (setup, qp) -> setup.set(qp < 0 ? "b" : "qp", qp < 0 ? 1000L * setup.get(KILOBITS) : qp))
                .with(
                        PRESET,
                        (setup, preset) -> setup.options().setIf(preset != Preset.NONE, "preset", Knobs.text(preset)))
                .with(
                        Property.ofEnum("tune", X265Tune.SSIM, "What to optimise for"),
                        (setup, tune) -> setup.options().setIf(tune != X265Tune.NONE, "tune", Knobs.text(tune)))
                .overriding(KEY_INTERVAL, "g")
                .with(
                        OPTIONS,
                        (setup, text) -> setup.set("x265-params", "log-level=none" + (text.isEmpty() ? "" : ":" + text))
                                .set("forced-idr", 1));
    }
}
