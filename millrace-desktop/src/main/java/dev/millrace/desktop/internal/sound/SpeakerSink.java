package dev.millrace.desktop.internal.sound;

import dev.millrace.audio.AudioInfo;
import dev.millrace.base.Sink;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import dev.millrace.node.Property;
import dev.millrace.query.CapsQuery;
import dev.millrace.query.PositionQuery;
import dev.millrace.query.Query;
import dev.millrace.time.Clock;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import dev.millrace.wait.FlushingException;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import javax.sound.sampled.SourceDataLine;
import org.jspecify.annotations.Nullable;

/**
 * Plays samples in the format of the line that it opens, and offers that line's clock. If it may do without a line, it
 * takes any raw audio and only keeps time.
 */
final class SpeakerSink extends Sink {
    static final Property<Playout.Following> SLAVE_METHOD = Property.ofEnum(
            "slave-method",
            Playout.Following.SKEW,
            "How to follow another clock: resample slightly, skip or insert a stretch, or not at all");

    private static final Property<Long> DRIFT_TOLERANCE = Property.ofLong(
                    "drift-tolerance", 40_000, "Microseconds, from early to late, that skew lets the device stray")
            .withRange(1L, Long.MAX_VALUE / ClockTime.MICROSECOND);
    private static final Property<Long> ALIGNMENT_THRESHOLD = Property.ofLong(
                    "alignment-threshold",
                    40 * ClockTime.MILLISECOND,
                    "Nanoseconds that timestamps may jump before silence is added or sound is skipped")
            .withRange(1L, Long.MAX_VALUE);
    private static final Property<Double> VOLUME =
            Property.ofDouble("volume", 1, "Factor to amplify by").withRange(0.0, 10.0);
    private static final Property<Boolean> MUTE = Property.ofBoolean("mute", false, "Play silence instead");

    /** Some devices never report their last few samples as played. */
    private static final long DRAIN_PATIENCE = 500 * ClockTime.MILLISECOND;

    /** Slower than this, a buffer would be stretched beyond reason, and is left silent. */
    private static final double SLOWEST_AUDIBLE = 1 / 16.0;

    private final Supplier<Playout.Following> following;
    private final Supplier<Long> tolerance = declare(DRIFT_TOLERANCE);
    private final Supplier<Long> alignment = declare(ALIGNMENT_THRESHOLD);
    private final Supplier<Double> volume = declare(VOLUME);
    private final Supplier<Boolean> mute = declare(MUTE);
    private final SoundDevice device;
    private final LongSupplier timer;

    private final WaitReason forPlaying = new WaitReason(WaitReason.Kind.PREROLL, this, "the pipeline to play");

    /** Guards the playout and {@link #playing}; a leaf. */
    private final Object lock = new Object();

    private volatile @Nullable Output output;
    private volatile boolean playing;
    private volatile boolean begun;

    private record Output(SourceDataLine line, Playout playout, long ahead) {}

    SpeakerSink(Lines.Opener opener, boolean needsDevice, LongSupplier timer) {
        super(AudioInfo.templateCaps());
        this.device = new SoundDevice(this, opener, needsDevice, timer);
        this.timer = timer;
        SoundDevice.PROPERTIES.forEach(this::declare);
        following = declare(needsDevice ? SLAVE_METHOD : SLAVE_METHOD.withDefault(Playout.Following.RESAMPLE));
        declare(ENABLE_LAST_SAMPLE.withDefault(false));
    }

    @Override
    protected void start() {
        begun = false;
        if (device.open(
                        "autoaudiosink with no device set, and fakeaudiosink, run without one",
                        why -> warn(why + ", so the sound is not heard"))
                instanceof SourceDataLine line) {
            Playout playout = new Playout(line, device.clock);
            AudioInfo info = playout.info();
            output = new Output(line, playout, info.framesToTime(line.getBufferSize() / info.bytesPerFrame()));
        }
    }

    @Override
    protected void stop() {
        if (output instanceof Output open) {
            output = null;
            open.line.flush();
            open.line.close();
        }
    }

    @Override
    protected Optional<Clock> provideClock() {
        return output != null && get(SYNC) ? device.offeredClock() : Optional.empty();
    }

    @Override
    protected long writeAhead() {
        return output instanceof Output open ? open.ahead : 0;
    }

    @Override
    protected void onPlay() throws Exception {
        setPlaying(true);
        super.onPlay();
    }

    @Override
    protected void onPause() throws Exception {
        super.onPause();
        setPlaying(false);
    }

    private void setPlaying(boolean on) {
        synchronized (lock) {
            playing = on;
            if (output instanceof Output open) {
                if (on) {
                    open.line.start();
                } else {
                    open.line.stop();
                }
            }
            lock.notifyAll();
        }
    }

    @Override
    protected void unblock() {
        synchronized (lock) {
            lock.notifyAll();
        }
    }

    @Override
    protected void flush() {
        synchronized (lock) {
            begun = false;
            if (output instanceof Output open) {
                open.playout.flush();
            }
        }
    }

    @Override
    protected FlowResult render(Buffer buffer) {
        if (!(output instanceof Output open)) {
            return FlowResult.OK;
        }
        Playout playout = open.playout;
        Sound sound = Sound.of(buffer, playout.info(), segment());
        double speed = Math.abs(segment().rate());
        if (speed < SLOWEST_AUDIBLE) {
            return FlowResult.OK;
        }
        short[] samples = sound.at(speed, playout.info().channels());
        Samples.amplify(samples, mute.get() ? 0 : volume.get());
        long due = sound.runningTime() == ClockTime.NONE || !get(SYNC)
                ? ClockTime.NONE
                : Math.max(0, sound.runningTime() + latency() + shift());
        synchronized (lock) {
            awaitPlaying();
            begun = true;
            playout.submit(samples, due, terms());
            if (!feed(playout, false, SoundDevice.PATIENCE)) {
                throw new PipelineException("the sound device has stopped playing; check that it is still plugged in");
            }
        }
        return FlowResult.OK;
    }

    private long shift() {
        return (Long) get("ts-offset") - (Long) get("render-delay");
    }

    @Override
    protected void finish() {
        if (output instanceof Output open) {
            synchronized (lock) {
                feed(open.playout, true, DRAIN_PATIENCE);
            }
        }
    }

    /** Until all is sent, or also heard; false if the line stands still for {@code patience}. */
    private boolean feed(Playout playout, boolean untilHeard, long patience) {
        long backlog = Long.MAX_VALUE;
        long moved = 0;
        while (true) {
            boolean paused = awaitPlaying();
            boolean sent = playout.pump();
            playout.observe(terms());
            if (untilHeard ? playout.backlogFrames() == 0 : sent) {
                return true;
            } else if (paused || playout.backlogFrames() < backlog) {
                backlog = playout.backlogFrames();
                moved = timer.getAsLong();
            } else if (timer.getAsLong() - moved > patience) {
                return false;
            }
            long period = Math.min(device.period(), writeAhead() / 2);
            Wait.on(lock, device.reason, Math.max(ClockTime.MILLISECOND, period));
        }
    }

    /** Says whether it had to wait. */
    private boolean awaitPlaying() {
        boolean waited = false;
        while (!playing && !sinkPad().isFlushing()) {
            Wait.on(lock, forPlaying);
            waited = true;
        }
        if (sinkPad().isFlushing()) {
            throw new FlushingException(this + " is flushing");
        }
        return waited;
    }

    private Playout.Terms terms() {

        return new Playout.Terms(
                device.runningTime(),
                device.isLeading(),
                following.get(),
                tolerance.get() * ClockTime.MICROSECOND,
                alignment.get());
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        return query instanceof CapsQuery q && output instanceof Output open
                ? q.answer(open.playout.info().toCaps())
                : super.onQuery(pad, query);
    }

    /** While paused, the last buffer is ahead of what was heard by all that the line holds. */
    @Override
    @SuppressWarnings("unchecked") // A position query is answered with a Long.
    public <R> Optional<R> query(Query<R> query) {
        if (query instanceof PositionQuery q && q.format() == Format.TIME && begun && !playing && get(SYNC)) {
            Segment current = segment();
            long heard = current.positionFromRunningTime(Math.max(current.base(), runningTime() - latency() - shift()));
            if (heard != ClockTime.NONE && !sinkPad().hasEnded()) {
                return (Optional<R>) q.answer(current.toStreamTime(heard));
            }
        }
        return super.query(query);
    }
}
