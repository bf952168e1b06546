package dev.millrace.audio.internal.convert;

import dev.millrace.audio.AudioFormat;
import dev.millrace.audio.AudioInfo;
import dev.millrace.audio.internal.frames.AudioFilter;
import dev.millrace.audio.internal.frames.Fixation;
import dev.millrace.audio.internal.frames.Frames;
import dev.millrace.caps.Caps;
import dev.millrace.caps.ValueArray;
import dev.millrace.graph.Pad;
import dev.millrace.graph.SinkPad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Mapping;
import dev.millrace.node.Property;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Changes the sample format, the layout and the channels of raw audio, and passes on what needs no change:
 * {@code audiotestsrc ! audioconvert ! audio/x-raw,format=F32LE,channels=2 ! fakesink}.
 */
public final class AudioConvert extends AudioFilter {
    private static final Caps CAPS = AudioInfo.templateCaps();
    private static final Property<ValueArray> MIX_MATRIX = Property.of(
            "mix-matrix",
            ValueArray.class,
            ValueArray.of(),
            "Weights to mix by, a row for each output and a column for each input, such as <<0.5, 0.5>>; <> keeps the first channels",
            MixMatrix::parse);

    private final Supplier<Dither.Noise> dithering =
            declare(Property.ofEnum("dithering", Dither.Noise.TPDF, "The noise that is added when bits are dropped"));
    private final Supplier<Integer> threshold =
            declare(Property.ofInt("dithering-threshold", 20, "The greatest output depth that is dithered")
                    .withRange(0, 32));
    private final Supplier<Dither.Shaping> shaping = declare(Property.ofEnum(
            "noise-shaping", Dither.Shaping.NONE, "How far the rounding error is moved to high pitches"));
    private final Supplier<ValueArray> matrix = declare(MIX_MATRIX);
    private volatile boolean matrixGiven;
    private volatile @Nullable Conversion conversion;

    public AudioConvert() {
        super(CAPS, CAPS);
    }

    @Override
    protected void onPropertyChanged(Property<?> property) {
        if (property.equals(MIX_MATRIX)) {
            var _ = MixMatrix.weights(matrix.get());
            matrixGiven = true;
        }
        if (conversion != null || sinkPad().caps().isPresent()) {
            renegotiate();
        }
    }

    @Override
    protected Optional<Caps> translateCaps(Pad from, Caps caps) {
        Caps known = caps.intersectFirst(CAPS);
        Caps any = Caps.EMPTY.merge(known.map(fields -> fields.without("format", "layout", "channels", "channel-mask"))
                .intersectFirst(CAPS));
        double[][] weights = MixMatrix.weights(matrix.get());
        if (weights.length == 0) {
            return Optional.of(known.merge(any));
        }
        boolean forwards = from instanceof SinkPad;
        boolean fits = known.canIntersect(CAPS.with("channels", forwards ? weights[0].length : weights.length));
        return Optional.of(fits ? any.with("channels", forwards ? weights.length : weights[0].length) : Caps.EMPTY);
    }

    @Override
    protected Caps fixate(Caps input, Caps possible) {
        AudioInfo info = AudioInfo.fromCaps(input);
        Caps nearest = Fixation.nearest(info, possible);
        return AudioInfo.fromCaps(nearest).equals(info) && input.isSubsetOf(possible) ? input : nearest;
    }

    @Override
    protected long configure(Caps input, Caps output) {
        AudioInfo in = AudioInfo.fromCaps(input);
        AudioInfo out = AudioInfo.fromCaps(output);
        ChannelMixer mixer = mixer(in, out);
        boolean same = mixer.isIdentity()
                && in.format() == out.format()
                && (in.layout() == out.layout() || in.channels() == 1);
        conversion = same ? null : new Conversion(in, out, mixer, dither(in.format(), out));
        setPassthrough(same);
        return 0;
    }

    private ChannelMixer mixer(AudioInfo in, AudioInfo out) {
        if (!matrixGiven) {
            return ChannelMixer.between(in, out);
        }
        double[][] weights = MixMatrix.weights(matrix.get());
        if (weights.length == 0) {
            weights = new double[out.channels()][in.channels()];
            for (int i = 0; i < Math.min(in.channels(), out.channels()); i++) {
                weights[i][i] = 1;
            }
        }
        return new ChannelMixer(weights);
    }

    private @Nullable Dither dither(AudioFormat in, AudioInfo out) {
        int depth = out.format().depth();
        boolean dropsBits = !out.format().isFloat() && depth <= threshold.get() && (in.isFloat() || depth < in.depth());
        return dropsBits && (dithering.get() != Dither.Noise.NONE || shaping.get() != Dither.Shaping.NONE)
                ? new Dither(dithering.get(), shaping.get(), out)
                : null;
    }

    @Override
    protected Buffer transform(Buffer input) {
        Conversion current = Objects.requireNonNull(conversion);
        int frames = Frames.count(input, current.in);
        boolean silent = input.has(BufferFlag.GAP);
        if (current.keepsPlaces() && !silent && Frames.canChange(input)) {
            try (Mapping both = input.map(MapMode.READ_WRITE)) {
                current.convert(both.segment(), both.segment(), frames);
            }
            return input;
        }
        try (Buffer output =
                acquire((long) frames * current.out.bytesPerFrame()).copyMetadata(input)) {
            try (Mapping source = input.map(MapMode.READ);
                    Mapping target = output.map(MapMode.WRITE)) {
                if (silent) {
                    current.writer.fillSilence(target.segment());
                } else {
                    current.convert(source.segment(), target.segment(), frames);
                }
            }
            return output.retain();
        }
    }

    @Override
    protected void start() {
        conversion = null;
        super.start();
    }

    @Override
    protected void reset() {}

    @Override
    protected long largestOutput(long inputSize) {
        return conversion instanceof Conversion current
                ? inputSize / current.in.bytesPerFrame() * current.out.bytesPerFrame()
                : 0;
    }
}
