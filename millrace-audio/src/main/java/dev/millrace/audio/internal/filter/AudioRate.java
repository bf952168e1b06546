package dev.millrace.audio.internal.filter;

import dev.millrace.audio.AudioFrames;
import dev.millrace.audio.AudioInfo;
import dev.millrace.audio.AudioLayout;
import dev.millrace.audio.internal.frames.AudioFilter;
import dev.millrace.audio.internal.frames.Frames;
import dev.millrace.caps.Caps;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.GapEvent;
import dev.millrace.event.SegmentEvent;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.Pad;
import dev.millrace.graph.SinkPad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Mapping;
import dev.millrace.node.Property;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes the samples agree with their timestamps, by filling holes with silence and dropping overlaps:
 * {@code audiotestsrc timestamp-offset=1000000000 ! audiorate ! wavenc ! fakesink}. Sound that plays backwards goes
 * through as it is.
 */
public final class AudioRate extends AudioFilter {
    private static final Caps CAPS = AudioInfo.templateCaps();
    private static final int LARGEST_SILENCE = 64 << 10;
    private static final long UNSET = -1;
    private static final Property<Long> ADD = Property.ofLong("add", 0, "Frames of silence that were put in");
    private static final Property<Long> DROP = Property.ofLong("drop", 0, "Frames that were left out");

    private final Supplier<Long> tolerance = declare(Property.ofLong(
                    "tolerance",
                    40 * ClockTime.MILLISECOND,
                    "Nanoseconds by which timestamps may stray before samples are added or dropped")
            .withRange(0L, Long.MAX_VALUE));
    private final Supplier<Boolean> skipToFirst = declare(Property.ofBoolean(
            "skip-to-first", false, "Start at the first buffer rather than at the start of the segment"));
    private final Supplier<Boolean> silent =
            declare(Property.ofBoolean("silent", true, "Do not tell listeners when add or drop changes"));
    private final AtomicLong in = new AtomicLong();
    private final AtomicLong out = new AtomicLong();
    private final AtomicLong added = new AtomicLong();
    private final AtomicLong dropped = new AtomicLong();
    private volatile @Nullable AudioInfo info;

    // Used on the streaming thread.
    private long next = UNSET;
    private boolean discont;

    public AudioRate() {
        super(CAPS, CAPS);
        declareReadOnly(Property.ofLong("in", 0, "Frames that came in"), in::get);
        declareReadOnly(Property.ofLong("out", 0, "Frames that went out"), out::get);
        declareReadOnly(ADD, added::get);
        declareReadOnly(DROP, dropped::get);
    }

    @Override
    protected void start() {
        List.of(in, out, added, dropped).forEach(count -> count.set(0));
        info = null;
        super.start();
    }

    @Override
    protected void reset() {
        next = UNSET;
        discont = true;
    }

    @Override
    protected long configure(Caps input, Caps output) {
        AudioInfo changed = AudioInfo.fromCaps(input);
        if (next != UNSET && info instanceof AudioInfo old) {
            next = changed.timeToFrames(old.framesToTime(next));
        }
        info = changed;
        return 0;
    }

    @Override
    protected @Nullable Buffer transform(Buffer input) {
        AudioInfo format = Objects.requireNonNull(info);
        int frames = Frames.count(input, format);
        in.addAndGet(frames);
        if (segment().rate() < 0) {
            out.addAndGet(frames);
            return input;
        }
        begin(format, input.pts());
        long first = input.pts() == ClockTime.NONE ? next : format.timeToFrames(input.pts());
        first = Math.abs(format.framesToTime(first - next)) <= tolerance.get() ? next : first;
        if (!fillUpTo(format, first)) {
            return null;
        }
        int overlap = (int) Math.min(frames, next - first);
        if (overlap > 0) {
            count(dropped, DROP, overlap);
        }
        if (overlap == frames) {
            return null;
        }
        Buffer kept = overlap > 0 ? without(input, format, overlap) : input.isWritable() ? input : input.copy();
        return stamp(kept, format, frames - overlap);
    }

    private void begin(AudioInfo format, long time) {
        if (next == UNSET) {
            next = format.timeToFrames(
                    skipToFirst.get() && time != ClockTime.NONE
                            ? time
                            : segment().format() == Format.TIME ? segment().start() : 0);
        }
    }

    private Buffer without(Buffer input, AudioInfo format, int leadingFrames) {
        int planes = format.layout() == AudioLayout.INTERLEAVED ? 1 : format.channels();
        long before = input.size() / planes;
        long skipped = (long) leadingFrames * format.bytesPerFrame() / planes;
        long after = before - skipped;
        Buffer rest = acquire(after * planes).copyMetadata(input);
        try (Mapping target = rest.map(MapMode.WRITE)) {
            for (int plane = 0; plane < planes; plane++) {
                input.extract(plane * before + skipped, target.segment().asSlice(plane * after, after));
            }
        }
        return rest;
    }

    /** False if downstream wants no more. */
    private boolean fillUpTo(AudioInfo format, long end) {
        while (next < end) {
            int frames = (int) Math.min(end - next, LARGEST_SILENCE / format.bytesPerFrame());
            Buffer silence = acquire((long) frames * format.bytesPerFrame()).set(BufferFlag.GAP, true);
            try (AudioFrames view = AudioFrames.write(silence, format)) {
                view.fillSilence();
            }
            count(added, ADD, frames);
            if (push(stamp(silence, format, frames)) != FlowResult.OK) {
                return false;
            }
        }
        return true;
    }

    private Buffer stamp(Buffer buffer, AudioInfo format, int frames) {
        Frames.stamp(buffer, format, 0, next, frames).set(BufferFlag.DISCONT, discont);
        discont = false;
        next += frames;
        out.addAndGet(frames);
        return buffer;
    }

    private void count(AtomicLong counter, Property<Long> property, int frames) {
        counter.addAndGet(frames);
        if (!silent.get()) {
            announce(property);
        }
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        if (pad instanceof SinkPad
                && info instanceof AudioInfo format
                && event.isSerialized()
                && segment().rate() > 0) {
            if (event instanceof GapEvent gap) {
                begin(format, gap.timestamp());
                return fillUpTo(format, format.timeToFrames(gap.timestamp() + Math.max(0, gap.duration())));
            } else if (event instanceof EosEvent
                    && next != UNSET
                    && segment().format() == Format.TIME
                    && segment().stop() != ClockTime.NONE) {
                fillUpTo(format, format.timeToFrames(segment().stop()));
            }
        }
        if (event instanceof SegmentEvent change && !change.segment().equals(segment())) {
            reset();
        }
        return super.onEvent(pad, event);
    }

    @Override
    protected long largestOutput(long inputSize) {
        return info == null ? 0 : Math.max(inputSize, LARGEST_SILENCE);
    }
}
