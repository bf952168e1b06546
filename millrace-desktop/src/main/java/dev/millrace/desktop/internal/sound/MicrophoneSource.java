package dev.millrace.desktop.internal.sound;

import dev.millrace.audio.AudioFormat;
import dev.millrace.audio.AudioFrames;
import dev.millrace.audio.AudioInfo;
import dev.millrace.audio.AudioLayout;
import dev.millrace.base.Source;
import dev.millrace.caps.Caps;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.query.Latency;
import dev.millrace.query.LatencyQuery;
import dev.millrace.query.Query;
import dev.millrace.time.Clock;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.wait.FlushingException;
import dev.millrace.wait.Wait;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongSupplier;
import javax.sound.sampled.TargetDataLine;
import org.jspecify.annotations.Nullable;

/**
 * Records in the format of the line that it opens, and offers that line's clock. If it may do without a line, it gives
 * silence in real time.
 */
final class MicrophoneSource extends Source {
    private static final AudioInfo WITHOUT_DEVICE = AudioInfo.of(AudioFormat.S16LE, 48_000, 2);
    private static final int FEWEST_FRAMES = 16;

    private final SoundDevice device;
    private final LongSupplier timer;

    /** Guards the capture and {@link #playing}; a leaf. */
    private final Object lock = new Object();

    private volatile @Nullable Input input;
    private volatile @Nullable AudioInfo info;
    private volatile int period;
    private boolean playing;

    // Used on the streaming thread.
    private long frames;

    private record Input(TargetDataLine line, Capture capture) {}

    MicrophoneSource(Lines.Opener opener, boolean needsDevice, LongSupplier timer) {
        super(AudioInfo.templateCaps(AudioLayout.INTERLEAVED, AudioFormat.S16LE), Format.TIME);
        this.device = new SoundDevice(this, opener, needsDevice, timer);
        this.timer = timer;
        SoundDevice.PROPERTIES.forEach(this::declare);
    }

    @Override
    public boolean isLive() {
        return true;
    }

    @Override
    protected void start() {
        TargetDataLine line = isDryRun() ? null : open();
        AudioInfo format = line == null ? WITHOUT_DEVICE : Lines.infoOf(line);
        long most = line == null ? Integer.MAX_VALUE : line.getBufferSize() / format.bytesPerFrame() / 2;
        period = (int) Math.max(FEWEST_FRAMES, Math.min(most, format.timeToFrames(device.period())));
        info = format;
        frames = 0;
        input = line == null ? null : new Input(line, new Capture(line, device.clock, period));
    }

    private @Nullable TargetDataLine open() {
        return (TargetDataLine) device.open(
                "audiotestsrc is-live=true can stand in for one", why -> warn(why + ", so it gives silence"));
    }

    @Override
    protected void stop() {
        info = null;
        if (input instanceof Input open) {
            input = null;
            open.line.close();
        }
    }

    @Override
    protected Caps possibleCaps() {
        return info instanceof AudioInfo format ? format.toCaps() : super.possibleCaps();
    }

    @Override
    protected long configure(Caps caps) {
        return (long) period * AudioInfo.fromCaps(caps).bytesPerFrame();
    }

    @Override
    protected Optional<Clock> provideClock() {
        return input != null ? device.offeredClock() : Optional.empty();
    }

    @Override
    protected boolean needsPacing() {
        return input == null;
    }

    @Override
    protected long latency() {
        return info instanceof AudioInfo format ? format.framesToTime(period) : 0;
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        return query instanceof LatencyQuery q && input != null
                ? q.answer(new Latency(true, latency(), Math.max(latency(), device.bufferTime())))
                : super.onQuery(pad, query);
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
            if (input instanceof Input open) {
                if (on) {
                    open.capture.flush();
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
    protected Buffer create() {
        AudioInfo format = Objects.requireNonNull(info);
        Capture.Chunk chunk = input instanceof Input open ? record(open.capture) : silence(format);
        try (Buffer buffer = acquire()) {
            try (AudioFrames target = AudioFrames.write(buffer, format)) {
                target.set(chunk.samples);
            }
            buffer.setPts(chunk.time)
                    .setDuration(chunk.duration)
                    .set(BufferFlag.DISCONT, chunk.afterGap)
                    .setOffset(frames);
            frames += period;
            return buffer.setEndOffset(frames).retain();
        }
    }

    private Capture.Chunk silence(AudioInfo format) {
        long time = format.framesToTime(frames);
        return new Capture.Chunk(
                new short[period * format.channels()], time, format.framesToTime(frames + period) - time, false);
    }

    private Capture.Chunk record(Capture capture) {
        synchronized (lock) {
            long since = timer.getAsLong();
            while (!isInterrupted()) {
                if (!playing) {
                    Wait.on(lock, device.reason);
                    since = timer.getAsLong();
                    continue;
                }

                Capture.Chunk chunk = capture.poll(device.runningTime(), device.isLeading());
                if (chunk != null) {
                    return chunk;
                } else if (timer.getAsLong() - since > SoundDevice.PATIENCE) {
                    throw new PipelineException(
                            "the sound device has stopped recording; check that it is still plugged in");
                }
                Wait.on(lock, device.reason, Math.max(ClockTime.MILLISECOND, latency() / 4));
            }
            throw new FlushingException(this + " is flushing");
        }
    }
}
