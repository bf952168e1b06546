package dev.millrace.audio.internal.filter;

import dev.millrace.audio.AudioFormat;
import dev.millrace.audio.AudioInfo;
import dev.millrace.audio.AudioLayout;
import dev.millrace.audio.internal.frames.AudioFilter;
import dev.millrace.audio.internal.frames.FrameCodec;
import dev.millrace.audio.internal.frames.Frames;
import dev.millrace.caps.Caps;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Mapping;
import dev.millrace.node.Property;
import dev.millrace.time.ClockTime;
import java.lang.foreign.MemorySegment;
import java.util.function.Supplier;

/**
 * Makes sound louder or softer, saturating integer formats: {@code audiotestsrc ! volume volume=0.5 ! fakesink}. A
 * control source is followed from sample to sample.
 */
public final class Volume extends AudioFilter {
    private static final Caps CAPS = AudioInfo.templateCaps(
            AudioLayout.INTERLEAVED,
            AudioFormat.F32LE,
            AudioFormat.F64LE,
            AudioFormat.S8,
            AudioFormat.S16LE,
            AudioFormat.S24LE,
            AudioFormat.S32LE);

    /** Frames over which a control source that looks straight is taken to be so. */
    private static final int CONTROL_RUN = 64;

    private final Supplier<Double> volume =
            declare(Property.ofDouble("volume", 1, "The factor to multiply by; 2 is about +6 dB")
                    .withRange(0.0, Double.MAX_VALUE)
                    .asControllable());
    private final Supplier<Boolean> mute =
            declare(Property.ofBoolean("mute", false, "Give silence").asControllable());

    // Used on the streaming thread.
    private AudioInfo info = AudioInfo.of(AudioFormat.S16LE, 1, 1);
    private FrameCodec codec = new FrameCodec(info);
    private double[] samples = {};

    public Volume() {
        super(CAPS, CAPS);
    }

    @Override
    protected long configure(Caps input, Caps output) {
        info = AudioInfo.fromCaps(input);
        codec = new FrameCodec(info);
        samples = new double[Math.max(CONTROL_RUN, FrameCodec.runLength(info.channels())) * info.channels()];
        return 0;
    }

    private double gain() {
        return mute.get() ? 0 : volume.get();
    }

    @Override
    protected Buffer transform(Buffer input) {
        boolean controlled = isControlled() && input.pts() != ClockTime.NONE;
        if (input.has(BufferFlag.GAP) || (!controlled && gain() == 1)) {
            return input;
        }
        int frames = Frames.count(input, info);
        Buffer output = Frames.canChange(input) ? input : acquire(input.size()).copyMetadata(input);
        try (Mapping target = output.map(MapMode.READ_WRITE);
                Mapping source = input.map(MapMode.READ)) {
            double gain = gain();
            if (controlled) {
                follow(source.segment(), target.segment(), frames, input.pts());
            } else if (gain == 0) {
                codec.fillSilence(target.segment());
                output.set(BufferFlag.GAP, true);
            } else {
                amplify(source.segment(), target.segment(), frames, gain);
            }
        } catch (RuntimeException e) {
            if (!output.equals(input)) {
                output.close();
            }
            throw e;
        }
        return output;
    }

    private void amplify(MemorySegment source, MemorySegment target, int frames, double gain) {
        int run = samples.length / info.channels();
        for (int done = 0; done < frames; done += run) {
            int count = Math.min(run, frames - done);
            codec.read(source, done, samples, count);
            multiply(0, count, gain);
            codec.write(samples, count, target, done);
        }
    }

    private void follow(MemorySegment source, MemorySegment target, int frames, long pts) {
        for (int done = 0; done < frames; done += CONTROL_RUN) {
            int count = Math.min(CONTROL_RUN, frames - done);
            int half = count / 2;
            double first = gainAt(pts, done);
            double middle = gainAt(pts, done + half);
            double slope = count == 1 ? 0 : (gainAt(pts, done + count - 1) - first) / (count - 1);
            boolean straight = Math.abs(first + half * slope - middle) < 1e-7;
            codec.read(source, done, samples, count);
            for (int i = 0; i < count; i++) {
                multiply(i, i + 1, straight ? first + i * slope : gainAt(pts, done + i));
            }
            codec.write(samples, count, target, done);
        }
    }

    private double gainAt(long pts, int frame) {
        syncControls(segment().toStreamTime(pts + info.framesToTime(frame)));
        return gain();
    }

    private void multiply(int fromFrame, int toFrame, double gain) {
        for (int i = fromFrame * info.channels(), end = toFrame * info.channels(); i < end; i++) {
            samples[i] *= gain;
        }
    }

    @Override
    protected void reset() {}

    @Override
    protected long largestOutput(long inputSize) {
        return inputSize;
    }
}
