package dev.millrace.audio.internal.mix;

import dev.millrace.audio.AudioFormat;
import dev.millrace.audio.AudioInfo;
import dev.millrace.audio.AudioLayout;
import dev.millrace.base.AggregatorPad;
import dev.millrace.caps.Caps;
import dev.millrace.graph.PadTemplate;
import dev.millrace.node.Property;
import java.util.function.Supplier;

/**
 * Adds sounds together by their running times, saturating integer formats:
 * {@code audiomixer name=m sink_1::volume=0.5 ! fakesink  audiotestsrc ! m.  audiotestsrc freq=660 ! m.}. The output is
 * as like the first input as downstream allows, and the other inputs are converted to it.
 */
public final class AudioMixer extends AudioAggregator {
    private static final Caps INPUT = AudioInfo.templateCaps(AudioLayout.INTERLEAVED);
    private static final Caps OUTPUT = AudioInfo.templateCaps(
            AudioLayout.INTERLEAVED,
            AudioFormat.S32LE,
            AudioFormat.U32LE,
            AudioFormat.S16LE,
            AudioFormat.U16LE,
            AudioFormat.S8,
            AudioFormat.U8,
            AudioFormat.F32LE,
            AudioFormat.F64LE);

    /** An input with its fader. */
    private static final class Strip extends Lane {
        private final Supplier<Double> volume =
                declare(Property.ofDouble("volume", 1, "The factor to multiply this input by")
                        .withRange(0.0, Double.MAX_VALUE)
                        .asControllable());
        private final Supplier<Boolean> mute = declare(
                Property.ofBoolean("mute", false, "Leave this input out").asControllable());

        Strip(String name, PadTemplate template) {
            super(name, template);
        }

        double gainAt(long runningTime) {
            if (isControlled()) {
                syncControls(inputSegment().toStreamTime(inputSegment().positionFromRunningTime(runningTime)));
            }
            return mute.get() ? 0 : volume.get();
        }
    }

    public AudioMixer() {
        super(INPUT, OUTPUT);
    }

    @Override
    protected AggregatorPad createPad(PadTemplate template, String name) {
        return new Strip(name, template);
    }

    @Override
    Caps possibleOutput() {
        return OUTPUT;
    }

    @Override
    AudioInfo laneFormat(AudioInfo output) {
        return output;
    }

    @Override
    Caps inputsFor(Caps downstream) {
        Caps best = srcPad().caps().orElse(Caps.EMPTY).merge(downstream);
        return best.merge(downstream.map(fields -> fields.without("format", "channels", "channel-mask")))
                .intersectFirst(INPUT);
    }

    @Override
    boolean add(Lane lane, AudioInfo output, double[] samples, int from, double[] block, int to, int frames) {
        double gain = ((Strip) lane).gainAt(output.framesToTime(lane.position()));
        int source = from * output.channels();
        int target = to * output.channels();
        for (int i = 0, count = gain == 0 ? 0 : frames * output.channels(); i < count; i++) {
            block[target + i] += gain * samples[source + i];
        }
        return gain != 0;
    }
}
