package dev.millrace.audio.internal.mix;

import dev.millrace.audio.AudioFormat;
import dev.millrace.audio.AudioInfo;
import dev.millrace.audio.internal.convert.ChannelMixer;
import dev.millrace.audio.internal.frames.FrameCodec;
import dev.millrace.audio.internal.frames.Frames;
import dev.millrace.audio.internal.resample.Resampler;
import dev.millrace.base.AggregatorPad;
import dev.millrace.caps.Caps;
import dev.millrace.graph.PadTemplate;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Mapping;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An input of an {@link AudioAggregator}. It turns the buffer at its front into doubles at the output's rate, and knows
 * at which output frame they belong. Used on the aggregator's thread.
 */
class Lane extends AggregatorPad {
    private @Nullable Route route;
    private @Nullable Buffer loaded;
    private double[] samples = {};
    private double[] spare = {};
    private boolean silent;
    private long length;
    private long used;
    private long position;
    private boolean placed;
    private long strayingSince = ClockTime.NONE;

    /** The steps from the input's caps and speed to what the aggregator wants. */
    private record Route(
            Caps caps,
            double speed,
            AudioInfo in,
            AudioInfo out,
            FrameCodec codec,
            ChannelMixer mixer,
            @Nullable Resampler resampler) {
        static Route of(Caps caps, double speed, AudioInfo out) {
            AudioInfo in = AudioInfo.fromCaps(caps);
            int rate = Math.clamp(Math.round(in.rate() * speed), 1, AudioInfo.MAX_RATE);
            Resampler resampler = rate == out.rate()
                    ? null
                    : new Resampler(out.withFormat(nativeDoubles()).withRate(rate), out.rate());
            return new Route(caps, speed, in, out, new FrameCodec(in), ChannelMixer.between(in, out), resampler);
        }

        private static AudioFormat nativeDoubles() {
            return ByteOrder.nativeOrder().equals(AudioFormat.F64LE.byteOrder())
                    ? AudioFormat.F64LE
                    : AudioFormat.F64BE;
        }
    }

    /** Where the frames of a lane go. */
    @FunctionalInterface
    interface Target {
        /** Takes {@code frames} from frame {@code from} of the interleaved {@code samples} for frame {@code to} of the block. */
        void add(double[] samples, int from, int to, int frames);
    }

    Lane(String name, PadTemplate template) {
        super(name, template);
    }

    /** The output frame that its next frame belongs at. */
    final long position() {
        return position;
    }

    final boolean isFinished() {
        return isDrained() && used == length;
    }

    /** The running time at which the buffer at its front starts, or NONE. */
    final long frontTime() {
        Buffer front = peek();
        Segment segment = inputSegment();
        if (front == null || front.pts() == ClockTime.NONE || segment.format() != Format.TIME) {
            return front == null ? ClockTime.NONE : 0;
        }
        return Math.max(
                0,
                segment.toRunningTime(segment.rate() > 0 ? front.pts() : front.pts() + Math.max(0, front.duration())));
    }

    /** Makes the next buffer go by its timestamp. */
    final void resync() {
        placed = false;
    }

    /** Forgets all that it has converted. */
    final void reset() {
        route = null;
        loaded = null;
        length = 0;
        used = 0;
        position = 0;
        placed = false;
    }

    /** Converts the buffer at the front, if it is new. Timestamps count once they have strayed so far for so long. */
    final void load(AudioInfo out, long blockStart, long threshold, long patience) {
        Buffer front = peek();
        if (!Objects.equals(front, loaded) && loaded != null) {
            // A flush of this input alone has dropped it.
            reset();
        }
        if (front == null || loaded != null) {
            return;
        }
        Route way = routeTo(out);
        Segment segment = inputSegment();
        long frames =
                front.size() > 0 ? Frames.count(front, way.in) : way.in.timeToFrames(Math.max(0, front.duration()));
        long first = 0;
        long end = frames;
        if (front.pts() != ClockTime.NONE && segment.format() == Format.TIME) {
            first = Math.clamp(way.in.timeToFrames(segment.start() - front.pts()), 0, frames);
            end = segment.stop() == ClockTime.NONE
                    ? frames
                    : Math.clamp(way.in.timeToFrames(segment.stop() - front.pts()), first, frames);
            if (end > first) {
                long time = segment.toSignedRunningTime(
                        front.pts() + way.in.framesToTime(segment.rate() > 0 ? first : end));
                place(way, time, front.has(BufferFlag.DISCONT) || front.size() == 0, threshold, patience);
            }
        } else if (!placed) {
            position = blockStart;
            placed = true;
        }
        loaded = front;
        used = 0;
        silent = front.size() == 0 || (front.has(BufferFlag.GAP) && way.resampler == null);
        length = silent
                ? Math.round((double) (end - first) * out.rate() / way.in.rate() / way.speed)
                : convert(way, front, (int) first, (int) (end - first));
    }

    private Route routeTo(AudioInfo out) {
        Caps caps = inputCaps()
                .orElseThrow(() ->
                        new PipelineException(name() + " got data with no caps; put a parser or a decoder before it"));
        double speed = Math.abs(inputSegment().rate());
        if (route == null || !route.caps.equals(caps) || route.speed != speed || !route.out.equals(out)) {
            position += route != null && route.resampler != null ? route.resampler.tail() : 0;
            route = Route.of(caps, speed, out);
        }
        return route;
    }

    private void place(Route way, long time, boolean discont, long threshold, long patience) {
        long target = way.out.timeToFrames(time);
        long expected = position + (way.resampler == null ? 0 : way.resampler.tail());
        boolean strays = Math.abs(way.out.framesToTime(target - expected)) >= threshold;
        strayingSince = !strays ? ClockTime.NONE : strayingSince == ClockTime.NONE ? time : strayingSince;
        if (!placed || ((discont || (strays && time - strayingSince >= patience)) && target != expected)) {
            position = target;
            placed = true;
            strayingSince = ClockTime.NONE;
            if (way.resampler != null) {
                way.resampler.reset();
            }
        }
    }

    private int convert(Route way, Buffer buffer, int first, int frames) {
        int channels = way.out.channels();
        try (Mapping mapping = buffer.map(MapMode.READ)) {
            way.codec.read(mapping.segment(), first, swapIn(frames * way.in.channels()), frames);
        }
        if (inputSegment().rate() < 0) {
            Frames.reverse(samples, frames, way.in.channels());
        }
        if (!way.mixer.isIdentity()) {
            way.mixer.mix(samples, swapIn(frames * channels), frames);
        }
        if (way.resampler == null) {
            return frames;
        }
        int made = way.resampler.outputFor(frames);
        way.resampler.process(MemorySegment.ofArray(samples), frames, MemorySegment.ofArray(swapIn(made * channels)));
        return made;
    }

    /** Makes the other of the two arrays the current one, with room for so many samples. */
    private double[] swapIn(int count) {
        double[] next = spare.length < count ? new double[count] : spare;
        spare = samples;
        samples = next;
        return next;
    }

    /** The input has ended: what the resampler still holds is the last to be mixed. */
    final void finish() {
        if (route != null && route.resampler != null && loaded == null) {
            int frames = route.resampler.tail();
            route.resampler.finish(MemorySegment.ofArray(swapIn(frames * route.out.channels())));
            length = frames;
            used = 0;
            silent = false;
        }
    }

    /** Hands over what lies in a block and drops what lies before it; true if that used up a buffer. */
    final boolean pour(long blockStart, long blockEnd, Target target) {
        advance(Math.clamp(blockStart - position, 0, length - used));
        long frames = Math.clamp(blockEnd - position, 0, length - used);
        if (frames > 0 && !silent) {
            target.add(samples, (int) used, (int) (position - blockStart), (int) frames);
        }
        advance(frames);
        if (used < length || loaded == null) {
            return false;
        }
        loaded = null;
        take().close();
        return true;
    }

    private void advance(long frames) {
        used += frames;
        position += frames;
    }
}
