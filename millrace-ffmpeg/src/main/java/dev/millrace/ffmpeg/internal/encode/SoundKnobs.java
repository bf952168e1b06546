package dev.millrace.ffmpeg.internal.encode;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_FLAG_QSCALE;
import static org.bytedeco.ffmpeg.global.avutil.FF_QP2LAMBDA;

import dev.millrace.node.Property;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;

/** The properties of the audio encoders. */
final class SoundKnobs {
    private static final int GOOD_BITS_PER_CHANNEL = 96_000;

    private SoundKnobs() {}

    private enum Target {
        QUALITY,
        BITRATE
    }

    private enum Effort {
        FAST,
        STANDARD,
        HIGH
    }

    private enum BitrateType {
        CBR,
        VBR,
        CONSTRAINED_VBR
    }

    private enum AudioType implements Numbered {
        GENERIC(2049),
        VOICE(2048),
        RESTRICTED_LOWDELAY(2051);

        private final int number;

        AudioType(int number) {
            this.number = number;
        }

        @Override
        public int number() {
            return number;
        }
    }

    private enum Bandwidth implements Numbered {
        NARROWBAND(1101, 4000),
        MEDIUMBAND(1102, 6000),
        WIDEBAND(1103, 8000),
        SUPERWIDEBAND(1104, 12_000),
        FULLBAND(1105, 20_000),
        AUTO(-1000, 0);

        private final int number;
        private final int cutoff;

        Bandwidth(int number, int cutoff) {
            this.number = number;
            this.cutoff = cutoff;
        }

        @Override
        public int number() {
            return number;
        }
    }

    static Knobs aac() {
        return new Knobs()
                .with(
                        Knobs.count("bitrate", 0, "Bits a second; 0 for a good quality"),
                        (setup, bits) -> setup.set(
                                "b",
                                bits > 0
                                        ? bits
                                        : Math.min(
                                                        GOOD_BITS_PER_CHANNEL,
                                                        3L * setup.context().sample_rate())
                                                * setup.context().ch_layout().nb_channels()))
                .overriding(Property.ofString("aac-coder", "twoloop", "twoloop, or fast for less work"), "aac_coder");
    }

    static Knobs withBitrate() {
        return new Knobs().overriding(Knobs.count("bitrate", 0, "Bits a second; 0 for the encoder's choice"), "b");
    }

    static Knobs opus() {
        return new Knobs()
                .with(
                        Knobs.number(
                                "bitrate",
                                64_000,
                                4000,
                                650_000,
                                "Bits a second; more than two channels get at least 32000 each by default"),
                        (setup, bits) -> {
                            int channels = setup.context().ch_layout().nb_channels();
                            setup.set(
                                    "b",
                                    Math.min(
                                            256_000 * channels,
                                            bits == 64_000 ? Math.max(bits, 32_000 * channels) : bits));
                        })
                .with(
                        Property.ofEnum("bitrate-type", BitrateType.CONSTRAINED_VBR, "How far the bitrate may vary"),
                        (setup, type) -> setup.set(
                                "vbr",
                                type == BitrateType.CBR ? "off" : type == BitrateType.VBR ? "on" : "constrained"))
                .with(
                        Property.ofEnum("audio-type", AudioType.GENERIC, "What kind of sound to expect"),
                        (setup, type) -> setup.set("application", type.number()))
                .with(
                        Property.ofEnum("bandwidth", Bandwidth.FULLBAND, "The highest frequencies to keep"),
                        (setup, band) -> setup.set("cutoff", band.cutoff))
                .with(
                        Property.ofDouble("frame-size", 20, "Milliseconds in a packet: 2.5, 5, 10, 20, 40 or 60")
                                .withRange(2.0, 60.0),
                        (setup, millis) -> setup.set("frame_duration", Math.max(2.5, millis)))
                .passing(Knobs.number("complexity", 10, 0, 10, "Higher is slower and better"), "compression_level")
                .passing(Property.ofBoolean("inband-fec", false, "Repeat some of each packet in the next"), "fec")
                .passing(
                        Knobs.number("packet-loss-percentage", 0, 0, 100, "How many packets to expect to be lost"),
                        "packet_loss");
    }

    static Knobs mp3() {
        Property<Integer> kilobits = Knobs.number("bitrate", 128, 8, 320, "Kilobits a second, for target=bitrate");
        Property<Boolean> constant =
                Property.ofBoolean("cbr", false, "Make every frame the same size, for target=bitrate");
        Property<Double> quality = Property.ofDouble("quality", 4, "From 0, the best, to 10, for target=quality")
                .withRange(0.0, 10.0);
        return new Knobs()
                .with(kilobits, constant, quality, AudioEncoder.MONO)
                .with(Property.ofEnum("target", Target.QUALITY, "What is held constant"), (setup, target) -> {
                    if (target == Target.QUALITY) {
                        fixQuality(setup, Math.min(9.99, setup.get(quality)));
                    } else {
                        setup.set("b", 1000 * setup.get(kilobits)).set("abr", setup.get(constant) ? 0 : 1);
                    }
                })
                .with(
                        Property.ofEnum("encoding-engine-quality", Effort.STANDARD, "How hard the encoder works"),
                        (setup, effort) -> setup.set(
                                "compression_level", effort == Effort.FAST ? 7 : effort == Effort.HIGH ? 2 : 5));
    }

    static Knobs vorbis() {
        return new Knobs()
                .with(
                        Property.ofDouble("quality", 0.3, "From -0.1, the smallest, to 1, the best")
                                .withRange(-0.1, 1.0),
                        (setup, quality) -> {
                            // FFmpeg's own encoder needs a higher setting than libvorbis to sound as good.
                            fixQuality(setup, 3 + 7 * quality);
                            setup.set("strict", "experimental");
                        });
    }

    static Knobs flac() {
        return new Knobs()
                .passing(
                        Knobs.number("quality", 5, 0, 9, "From 0, the fastest, to 9, the smallest"),
                        "compression_level")
                .with(
                        Knobs.number("blocksize", 4608, 16, 65_535, "Samples in a frame"),
                        (setup, samples) -> setup.context().frame_size(samples))
                .overriding(Knobs.number("max-lpc-order", 8, 1, 32, "The longest predictor"), "max_prediction_order")
                .with(
                        Property.ofBoolean("mid-side-stereo", true, "Code two channels together"),
                        (setup, on) -> setup.set("ch_mode", on ? "auto" : "indep"));
    }

    private static void fixQuality(Knobs.Setup setup, double quality) {
        AVCodecContext context = setup.context();
        context.flags(context.flags() | AV_CODEC_FLAG_QSCALE).global_quality((int) (quality * FF_QP2LAMBDA));
    }
}
