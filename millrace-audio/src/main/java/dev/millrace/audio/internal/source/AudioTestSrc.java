package dev.millrace.audio.internal.source;

import dev.millrace.audio.AudioFormat;
import dev.millrace.audio.AudioInfo;
import dev.millrace.audio.internal.frames.Fixation;
import dev.millrace.audio.internal.frames.FrameCodec;
import dev.millrace.audio.internal.frames.Frames;
import dev.millrace.audio.internal.frames.GrowingPool;
import dev.millrace.audio.internal.frames.Units;
import dev.millrace.base.Source;
import dev.millrace.caps.Caps;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Mapping;
import dev.millrace.node.Property;
import dev.millrace.query.ConvertQuery;
import dev.millrace.query.FormatsQuery;
import dev.millrace.query.Query;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import dev.millrace.wait.FlushingException;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes tones, noise or silence: {@code audiotestsrc wave=square freq=220 num-buffers=100 ! wavenc ! fakesink}. */
public final class AudioTestSrc extends Source {
    private static final double TURN = 2 * Math.PI;
    private static final long LARGEST_BUFFER = 1 << 30;

    private final Supplier<Wave> wave = declare(Property.ofEnum("wave", Wave.SINE, "The signal to make"));
    private final Supplier<Double> frequency = declare(Property.ofDouble("freq", 440, "The pitch in hertz")
            .withRange(0.0, 1073741823.0)
            .asControllable());
    private final Supplier<Double> volume = declare(Property.ofDouble("volume", 0.8, "The peak, where 1 is full scale")
            .withRange(0.0, 1.0)
            .asControllable());
    private final Supplier<Integer> samplesPerBuffer = declare(
            Property.ofInt("samplesperbuffer", 1024, "Frames in each buffer").withRange(1, Integer.MAX_VALUE));
    private final Supplier<Boolean> live =
            declare(Property.ofBoolean("is-live", false, "Make sound only while playing, in real time"));
    private final Supplier<Long> timestampOffset =
            declare(Property.ofLong("timestamp-offset", 0, "Nanoseconds added to every timestamp"));
    private final Supplier<Long> tickInterval =
            declare(Property.ofLong("tick-interval", ClockTime.SECOND, "Nanoseconds from one tick to the next")
                    .withRange(1L, Long.MAX_VALUE));
    private final Supplier<Integer> tickPeriods =
            declare(Property.ofInt("sine-periods-per-tick", 10, "The length of a tick, in periods of its tone")
                    .withRange(1, Integer.MAX_VALUE));
    private final Supplier<Boolean> tickRamp =
            declare(Property.ofBoolean("apply-tick-ramp", false, "Fade each tick in and out"));
    private final Supplier<Integer> markerPeriod =
            declare(Property.ofInt("marker-tick-period", 0, "Every so many ticks are markers; 0 for none")
                    .withRange(0, Integer.MAX_VALUE));
    private final Supplier<Double> markerVolume =
            declare(Property.ofDouble("marker-tick-volume", 1, "The peak of marker ticks")
                    .withRange(0.0, 1.0));
    private final GrowingPool pool = new GrowingPool(srcPad());
    private volatile AudioInfo info = AudioInfo.of(AudioFormat.S16LE, 44_100, 1);

    // Used on the streaming thread.
    private FrameCodec codec = new FrameCodec(info);
    private double[] samples = {};
    private Noise[] noises = {};
    private Segment segment = Segment.of(Format.TIME);
    private long next;
    private double phase;

    public AudioTestSrc() {
        super(AudioInfo.templateCaps(), Format.TIME);
    }

    @Override
    public boolean isLive() {
        return live.get();
    }

    @Override
    protected boolean needsPacing() {
        return true;
    }

    @Override
    protected long latency() {
        return info.framesToTime(samplesPerBuffer.get());
    }

    @Override
    protected boolean isSeekable() {
        return true;
    }

    @Override
    protected boolean canPlayBackwards() {
        return true;
    }

    @Override
    protected void start() {
        segment = Segment.of(Format.TIME);
        next = 0;
        phase = 0;
    }

    @Override
    protected void stop() {
        pool.close();
    }

    @Override
    protected void unblock() {
        pool.unblock();
    }

    @Override
    protected Caps fixate(Caps possible) {
        return Fixation.nearest(AudioInfo.of(AudioFormat.S16LE, 44_100, 1), possible.truncate());
    }

    @Override
    protected long configure(Caps caps) {
        AudioInfo changed = AudioInfo.fromCaps(caps);
        next = changed.timeToFrames(info.framesToTime(next));
        if (next == 0 || noises.length != changed.channels()) {
            noises = new Noise[changed.channels()];
            Arrays.setAll(noises, Noise::new);
        }
        info = changed;
        codec = new FrameCodec(changed);
        samples = new double[FrameCodec.runLength(changed.channels()) * changed.channels()];
        pool.reconfigure();
        return 0;
    }

    @Override
    protected void seek(Segment target) {
        segment = target;
        next = info.timeToFrames(target.position());
        phase = phaseAt(next);
    }

    private double phaseAt(long frame) {
        return frame * frequency.get() / info.rate() % 1 * TURN;
    }

    @Override
    protected @Nullable Buffer create() {
        boolean backwards = segment.rate() < 0;
        long left = backwards
                ? next - info.timeToFrames(segment.start())
                : segment.stop() == ClockTime.NONE ? Long.MAX_VALUE : info.timeToFrames(segment.stop()) - next;
        if (left <= 0) {
            return null;
        }
        int frames = (int) Math.min(samplesPerBuffer.get(), left);
        long size = (long) frames * info.bytesPerFrame();
        if (size > LARGEST_BUFFER) {
            throw new PipelineException(
                    "a buffer of " + frames + " frames would be over 1 GiB; lower samplesperbuffer");
        }
        long first = backwards ? next - frames : next;
        phase = backwards ? phaseAt(first) : phase;
        pool.open();
        if (isInterrupted()) {
            throw new FlushingException(this + " is flushing");
        }
        try (Buffer buffer = pool.acquire(size)) {
            try (Mapping mapping = buffer.map(MapMode.WRITE)) {
                fill(mapping.segment(), first, frames);
            }
            next = backwards ? first : first + frames;
            Frames.stamp(buffer, info, timestampOffset.get(), first, frames).setPts(Math.max(0, buffer.pts()));
            return buffer.set(
                            BufferFlag.GAP,
                            wave.get() == Wave.SILENCE || (volume.get() == 0 && wave.get() != Wave.TICKS))
                    .retain();
        }
    }

    private void fill(MemorySegment target, long first, int frames) {
        int run = samples.length / info.channels();
        for (int done = 0; done < frames; done += run) {
            int count = Math.min(run, frames - done);
            generate(first + done, count);
            if (!info.format().isFloat()) {
                truncate(count * info.channels());
            }
            codec.write(samples, count, target, done);
        }
    }

    /** Gives GStreamer's very values: symmetric peaks at 16 or 32 bits, cut down to the format's depth. */
    private void truncate(int count) {
        int madeDepth = info.format() == AudioFormat.S16LE ? 16 : 32;
        int dropped = madeDepth - info.format().depth();
        double peak = Math.scalb(1.0, madeDepth - 1) - 1;
        double step = Math.scalb(1.0, 1 - info.format().depth());
        for (int i = 0; i < count; i++) {
            samples[i] = ((int) (samples[i] * peak) >> dropped) * step;
        }
    }

    private void generate(long first, int frames) {
        Wave shape = wave.get();
        double peak = volume.get();
        double pitch = frequency.get();
        int rate = info.rate();
        double step = TURN * pitch / rate;
        Ticks ticks = new Ticks(
                tickInterval.get(), tickPeriods.get(), tickRamp.get(), markerPeriod.get(), markerVolume.get());
        for (int i = 0, at = 0; i < frames; i++) {
            phase += step;
            phase = phase >= TURN ? phase % TURN : phase;
            double tone = shape == Wave.TICKS ? ticks.sample(first + i, rate, pitch, peak) : peak * shape.tone(phase);
            for (Noise noise : noises) {
                samples[at++] = tone + peak * shape.noise(noise, first + i);
            }
        }
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        return switch (query) {
            case ConvertQuery q
            when pad.caps().isPresent() ->
                Units.ofFrames(info.rate(), info.bytesPerFrame()).convert(q.from(), q.value(), q.to());
            case FormatsQuery q -> q.answer(Units.FORMATS);
            default -> super.onQuery(pad, query);
        };
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        pool.plan(plan, srcPad().caps().isEmpty() ? 0 : (long) samplesPerBuffer.get() * info.bytesPerFrame());
    }
}
