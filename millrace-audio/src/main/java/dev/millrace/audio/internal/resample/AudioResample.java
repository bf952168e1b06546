package dev.millrace.audio.internal.resample;

import dev.millrace.audio.AudioInfo;
import dev.millrace.audio.internal.frames.AudioFilter;
import dev.millrace.audio.internal.frames.Frames;
import dev.millrace.caps.Caps;
import dev.millrace.caps.IntRange;
import dev.millrace.event.Event;
import dev.millrace.event.GapEvent;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.memory.BufferPart;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Mapping;
import dev.millrace.message.LatencyMessage;
import dev.millrace.node.Property;
import dev.millrace.time.ClockTime;
import java.util.Collections;
import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Changes the sample rate with a polyphase filter:
 * {@code filesrc location=in.wav ! wavparse ! audioresample ! audio/x-raw,rate=48000 ! wavenc ! fakesink}. Output
 * timestamps are contiguous until the input's jump.
 */
public final class AudioResample extends AudioFilter {
    private static final Caps CAPS = AudioInfo.templateCaps();

    /** Timestamps that stray less than this from the count of frames are jitter. */
    private static final long TOLERANCE = ClockTime.SECOND / 32;

    private enum TableMode {
        INTERPOLATED,
        FULL,
        AUTO
    }

    private record Setup(AudioInfo in, AudioInfo out, Resampler resampler) {}

    private final Supplier<Integer> quality =
            declare(Property.ofInt("quality", FilterShape.DEFAULT_QUALITY, "From 0, the quickest, to 10, the cleanest")
                    .withRange(0, 10));
    private final Supplier<FilterShape.Method> method =
            declare(Property.ofEnum("resample-method", FilterShape.Method.KAISER, "The kind of filter"));
    private final Supplier<TableMode> tableMode = declare(Property.ofEnum(
            "sinc-filter-mode",
            TableMode.AUTO,
            "Whether the filter's table has every phase, which it can up to 16 MiB"));
    private final Supplier<Long> tableBytes = declare(Property.ofLong(
                    "sinc-filter-auto-threshold",
                    Resampler.USUAL_TABLE_BYTES,
                    "In auto mode, the bytes up to which the table has every phase")
            .withRange(0L, Long.MAX_VALUE));
    private final Supplier<Resampler.Interpolation> interpolation = declare(Property.ofEnum(
            "sinc-filter-interpolation", Resampler.Interpolation.CUBIC, "How phases that the table lacks are found"));
    private volatile @Nullable Setup setup;

    // Used on the streaming thread.
    private long origin;
    private long firstOffset;
    private boolean discont;

    public AudioResample() {
        super(CAPS, CAPS);
    }

    @Override
    protected void onPropertyChanged(Property<?> property) {
        if (setup != null) {
            renegotiate();
        }
    }

    @Override
    protected Optional<Caps> translateCaps(Pad from, Caps caps) {
        Caps known = caps.intersectFirst(CAPS);
        return Optional.of(known.merge(known.with("rate", new IntRange(1, AudioInfo.MAX_RATE))));
    }

    @Override
    protected Caps fixate(Caps input, Caps possible) {
        int rate = AudioInfo.fromCaps(input).rate();
        return Caps.of(Collections.min(
                possible.map(fields -> fields.fixateNearest("rate", rate)).structures(),
                Comparator.comparingInt(fields -> Math.abs(fields.getInt("rate").orElse(rate) - rate))));
    }

    @Override
    protected long configure(Caps input, Caps output) {
        AudioInfo in = AudioInfo.fromCaps(input);
        AudioInfo out = AudioInfo.fromCaps(output);
        long table = switch (tableMode.get()) {
            case INTERPOLATED -> 0;
            case FULL -> Long.MAX_VALUE;
            case AUTO -> tableBytes.get();
        };
        FilterShape shape = new FilterShape(method.get(), quality.get(), in.rate(), out.rate());
        long before = latency();
        setup = in.rate() == out.rate()
                ? null
                : new Setup(in, out, new Resampler(in, out.rate(), shape, table, interpolation.get(), null));
        setPassthrough(setup == null);
        if (latency() != before) {
            post(new LatencyMessage(this));
        }
        return 0;
    }

    @Override
    protected long latency() {
        return setup instanceof Setup current ? current.in.framesToTime(current.resampler.lookAhead()) : 0;
    }

    @Override
    protected @Nullable Buffer transform(Buffer input) {
        Setup current = Objects.requireNonNull(setup);
        Resampler resampler = current.resampler;
        int frames = Frames.count(input, current.in);
        if (resampler.consumed() > 0 && jumps(input, current)) {
            drain();
            discont = true;
        }
        if (resampler.consumed() == 0) {
            origin = input.pts();
            firstOffset = ClockTime.scaleRound(Math.max(0, input.offset()), current.out.rate(), current.in.rate());
            discont |= input.has(BufferFlag.DISCONT);
        }
        try (Buffer output = nextOutput(current, resampler.outputFor(frames))) {
            try (Mapping source = input.map(MapMode.READ);
                    Mapping target = output.map(MapMode.WRITE)) {
                resampler.process(source.segment(), frames, target.segment());
            }
            return output.size() == 0
                    ? null
                    : output.copyMetadata(input, BufferPart.METAS).retain();
        }
    }

    private boolean jumps(Buffer input, Setup current) {
        if (origin == ClockTime.NONE || input.pts() == ClockTime.NONE) {
            return input.pts() != ClockTime.NONE;
        }
        long stray = Math.abs(input.pts() - origin - current.in.framesToTime(current.resampler.consumed()));
        return stray > (input.has(BufferFlag.DISCONT) || segment().rate() < 0 ? current.in.framesToTime(1) : TOLERANCE);
    }

    private Buffer nextOutput(Setup current, int frames) {
        long first = current.resampler.produced();
        Buffer output =
                Frames.stamp(acquire((long) frames * current.out.bytesPerFrame()), current.out, origin, first, frames);
        output.setOffset(firstOffset + first)
                .setEndOffset(firstOffset + first + frames)
                .set(BufferFlag.DISCONT, discont);
        discont &= frames == 0;
        return origin == ClockTime.NONE ? output.setPts(ClockTime.NONE) : output;
    }

    @Override
    protected void drain() {
        if (setup instanceof Setup current) {
            if (current.resampler.tail() > 0) {
                Buffer output = nextOutput(current, current.resampler.tail());
                try (Mapping target = output.map(MapMode.WRITE)) {
                    current.resampler.finish(target.segment());
                }
                push(output);
            }
            current.resampler.reset();
        }
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        if (event instanceof GapEvent) {
            drain();
        }
        return super.onEvent(pad, event);
    }

    @Override
    protected void start() {
        setup = null;
        super.start();
    }

    @Override
    protected void reset() {
        discont = true;
        if (setup instanceof Setup current) {
            current.resampler.reset();
        }
    }

    @Override
    protected long largestOutput(long inputSize) {
        return setup instanceof Setup current
                ? current.resampler.mostOutput(inputSize / current.in.bytesPerFrame()) * current.out.bytesPerFrame()
                : 0;
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        super.planMemory(plan);
        if (setup instanceof Setup current) {
            plan.estimates(current.resampler.heapBytes(), "filter and history");
        }
    }
}
