package dev.millrace.audio.internal.filter;

import dev.millrace.audio.AudioFormat;
import dev.millrace.audio.AudioInfo;
import dev.millrace.audio.AudioLayout;
import dev.millrace.audio.internal.frames.FrameCodec;
import dev.millrace.audio.internal.frames.Frames;
import dev.millrace.base.Transform;
import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.caps.ValueArray;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Mapping;
import dev.millrace.message.ElementMessage;
import dev.millrace.node.Property;
import dev.millrace.query.Allocation;
import dev.millrace.query.AllocationQuery;
import dev.millrace.time.ClockTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * Measures loudness and passes the sound on: {@code audiotestsrc ! level interval=50000000 ! fakesink}. Each interval
 * gives an element message named {@code level}, with {@code rms}, {@code peak} and {@code decay} in decibels for each
 * channel, and {@code timestamp}, {@code stream-time}, {@code running-time}, {@code duration} and {@code endtime}.
 */
public final class Level extends Transform {
    private static final Caps CAPS = AudioInfo.templateCaps(
            AudioLayout.INTERLEAVED,
            AudioFormat.S8,
            AudioFormat.S16LE,
            AudioFormat.S32LE,
            AudioFormat.F32LE,
            AudioFormat.F64LE);

    /** What silence measures, in place of minus infinity. */
    private static final double FLOOR_DECIBELS = -350;

    private final Supplier<Long> interval =
            declare(Property.ofLong("interval", 100 * ClockTime.MILLISECOND, "Nanoseconds that each message covers")
                    .withRange(1L, Long.MAX_VALUE));
    private final Supplier<Boolean> postMessages =
            declare(Property.ofBoolean("post-messages", true, "Post the measurements"));
    private final Supplier<Boolean> message =
            declare(Property.ofBoolean("message", true, "An older name for post-messages; either can turn them off"));
    private final Supplier<Long> peakTtl = declare(Property.ofLong(
                    "peak-ttl", 300 * ClockTime.MILLISECOND, "Nanoseconds for which the decay value holds a peak")
            .withRange(0L, Long.MAX_VALUE));
    private final Supplier<Double> peakFalloff =
            declare(Property.ofDouble("peak-falloff", 10, "Decibels a second by which the decay value then falls")
                    .withRange(0.0, Double.MAX_VALUE));

    // Used on the streaming thread.
    private AudioInfo info = AudioInfo.of(AudioFormat.S16LE, 1, 1);
    private FrameCodec codec = new FrameCodec(info);
    private double[] samples = {};
    private Meter[] meters = {};
    private long measured;
    private long start;

    /** One channel's measurements. */
    private static final class Meter {
        double energy;
        double peakPower;
        double heldDecibels = FLOOR_DECIBELS;
        long heldFor;
    }

    public Level() {
        super(CAPS, CAPS);
    }

    @Override
    protected void start() {
        flush();
    }

    @Override
    protected void flush() {
        measured = 0;
        Arrays.setAll(meters, _ -> new Meter());
    }

    @Override
    protected long configure(Caps input, Caps output) {
        info = AudioInfo.fromCaps(input);
        codec = new FrameCodec(info);
        samples = new double[FrameCodec.runLength(info.channels()) * info.channels()];
        meters = new Meter[info.channels()];
        flush();
        return 0;
    }

    @Override
    protected Allocation proposeAllocation(AllocationQuery query) {
        return srcPad().peerQuery(query).orElse(Allocation.NONE);
    }

    @Override
    protected Buffer transform(Buffer input) {
        int frames = Frames.count(input, info);
        long length = Math.max(1, info.timeToFrames(interval.get()));
        try (Mapping mapping = input.map(MapMode.READ)) {
            for (int done = 0; done < frames; ) {
                if (measured == 0) {
                    start = input.pts() == ClockTime.NONE ? ClockTime.NONE : input.pts() + info.framesToTime(done);
                }
                int count = Math.clamp(length - measured, 0, Math.min(frames - done, samples.length / meters.length));
                codec.read(mapping.segment(), done, samples, count);
                measure(count);
                done += count;
                if (measured >= length) {
                    drain();
                }
            }
        }
        return input;
    }

    private void measure(int frames) {
        for (int channel = 0; channel < meters.length; channel++) {
            Meter meter = meters[channel];
            for (int i = channel; i < frames * meters.length; i += meters.length) {
                double power = samples[i] * samples[i];
                meter.energy += power;
                meter.peakPower = power > meter.peakPower ? power : meter.peakPower;
            }
        }
        measured += frames;
    }

    @Override
    protected void drain() {
        if (measured == 0) {
            return;
        }
        long duration = info.framesToTime(measured);
        List<Object> rms = new ArrayList<>();
        List<Object> peak = new ArrayList<>();
        List<Object> decay = new ArrayList<>();
        for (Meter meter : meters) {
            rms.add(decibels(meter.energy / measured));
            peak.add(decibels(meter.peakPower));
            decay.add(decay(meter, duration));
            meter.energy = 0;
            meter.peakPower = 0;
        }
        measured = 0;
        if (postMessages.get() && message.get()) {
            long streamTime = segment().toStreamTime(start);
            post(new ElementMessage(
                    this,
                    Structure.of("level")
                            .with("endtime", streamTime == ClockTime.NONE ? ClockTime.NONE : streamTime + duration)
                            .with("timestamp", start)
                            .with("stream-time", streamTime)
                            .with("running-time", segment().toRunningTime(start))
                            .with("duration", duration)
                            .with("rms", new ValueArray(rms))
                            .with("peak", new ValueArray(peak))
                            .with("decay", new ValueArray(decay))));
        }
    }

    private double decay(Meter meter, long elapsed) {
        meter.heldFor += elapsed;
        double fallen =
                meter.heldDecibels - peakFalloff.get() * Math.max(0, meter.heldFor - peakTtl.get()) / ClockTime.SECOND;
        double peak = decibels(meter.peakPower);
        if (peak >= fallen) {
            meter.heldDecibels = peak;
            meter.heldFor = 0;
        }
        return Math.max(peak, fallen);
    }

    private static double decibels(double power) {
        return Math.max(FLOOR_DECIBELS, 10 * Math.log10(power));
    }
}
