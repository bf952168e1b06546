package dev.millrace.audio.internal.mix;

import dev.millrace.audio.AudioFormat;
import dev.millrace.audio.AudioInfo;
import dev.millrace.audio.internal.frames.Fixation;
import dev.millrace.audio.internal.frames.FrameCodec;
import dev.millrace.audio.internal.frames.Frames;
import dev.millrace.audio.internal.frames.Units;
import dev.millrace.base.Aggregator;
import dev.millrace.base.AggregatorPad;
import dev.millrace.caps.Caps;
import dev.millrace.caps.Fraction;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.SegmentEvent;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PadTemplate;
import dev.millrace.graph.PipelineException;
import dev.millrace.graph.SinkPad;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Mapping;
import dev.millrace.message.LatencyMessage;
import dev.millrace.node.Property;
import dev.millrace.query.CapsQuery;
import dev.millrace.query.ConvertQuery;
import dev.millrace.query.Query;
import dev.millrace.time.ClockTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lines several audio inputs up by running time and makes output in blocks of one length, with silence where no input
 * has sound. It ends with the longest input. Hooks run on the aggregator's thread unless noted.
 */
abstract class AudioAggregator extends Aggregator {
    private static final int MOST_SAMPLES_IN_BLOCK = 1 << 24;

    /** What {@code force-live} aims for until downstream or an input says otherwise. */
    private static final AudioInfo WITHOUT_INPUT = AudioInfo.of(AudioFormat.S16LE, 44_100, 2);

    private static final Property<Long> BLOCK = Property.ofLong(
                    "output-buffer-duration", 10 * ClockTime.MILLISECOND, "Nanoseconds in each output buffer")
            .withRange(1L, Long.MAX_VALUE);
    private static final Property<Fraction> BLOCK_FRACTION = Property.ofFraction(
            "output-buffer-duration-fraction",
            new Fraction(1, 100),
            "Seconds in each output buffer; sets output-buffer-duration");
    static final Property<StartTime> START_SELECTION = Property.ofEnum(
            "start-time-selection",
            StartTime.ZERO,
            "Whether output starts at zero, with the first input or at start-time");

    enum StartTime {
        ZERO,
        FIRST,
        SET
    }

    private final Supplier<Long> blockDuration = declare(BLOCK);
    private final Supplier<Fraction> blockFraction = declare(BLOCK_FRACTION);
    private final Supplier<StartTime> startSelection = declare(START_SELECTION);
    private final Supplier<Long> startTime = declare(Property.ofLong(
                    "start-time",
                    ClockTime.NONE,
                    "The running time of the first output, if start-time-selection is set")
            .withRange(ClockTime.NONE, Long.MAX_VALUE));
    private final Supplier<Long> threshold = declare(Property.ofLong(
                    "alignment-threshold",
                    40 * ClockTime.MILLISECOND,
                    "Nanoseconds by which an input's timestamps may stray from its samples")
            .withRange(0L, Long.MAX_VALUE));
    private final Supplier<Long> patience = declare(Property.ofLong(
                    "discont-wait",
                    ClockTime.SECOND,
                    "Nanoseconds for which they must stray further before the input is moved")
            .withRange(0L, Long.MAX_VALUE));
    private volatile @Nullable Output output;

    // Used on the aggregator's thread.
    private double[] block = {};
    private int blockFrames;
    private long blockStart;
    private long reached;
    private boolean started;
    private boolean audible;

    private record Output(AudioInfo info, FrameCodec codec) {}

    AudioAggregator(Caps sinkCaps, Caps srcCaps) {
        super(srcCaps);
        declareTemplate(PadTemplate.sink("sink_%u", sinkCaps).withPresence(PadTemplate.Presence.REQUEST));
    }

    /** What the inputs could become now; of that, the nearest to the first input is chosen. */
    abstract Caps possibleOutput();

    /** The channels that each input is converted to. */
    abstract AudioInfo laneFormat(AudioInfo output);

    /** Puts frames of an input into the interleaved block; false if they were left out. */
    abstract boolean add(Lane lane, AudioInfo output, double[] samples, int from, double[] block, int to, int frames);

    /** What an input may be, given what downstream takes, the best first. Any thread. */
    abstract Caps inputsFor(Caps downstream);

    /** Whether the inputs call for other output caps than they did; asked between blocks. */
    boolean isOutdated(AudioInfo output) {
        return false;
    }

    @Override
    protected void onPropertyChanged(Property<?> property) {
        if (property.equals(BLOCK_FRACTION)) {
            set(
                    BLOCK,
                    ClockTime.scale(
                            ClockTime.SECOND,
                            blockFraction.get().numerator(),
                            blockFraction.get().denominator()));
        } else if (property.equals(BLOCK) && output != null) {
            post(new LatencyMessage(this));
        }
    }

    @Override
    protected AggregatorPad createPad(PadTemplate template, String name) {
        return new Lane(name, template);
    }

    final List<Lane> lanes() {
        List<Lane> lanes = new ArrayList<>();
        for (SinkPad pad : sinkPads()) {
            lanes.add((Lane) pad);
        }
        return lanes;
    }

    @Override
    protected final void start() {
        output = null;
        flush();
    }

    @Override
    protected final void flush() {
        started = false;
        blockFrames = 0;
        lanes().forEach(Lane::reset);
    }

    @Override
    protected final long latency() {
        return blockDuration.get();
    }

    @Override
    protected final long nextOutputTime() {
        if (started && output instanceof Output current) {
            return current.info.framesToTime(blockStart);
        }
        return isLive() || lanes().stream().anyMatch(lane -> lane.inputCaps().isPresent())
                ? firstTime()
                : ClockTime.NONE;
    }

    private long firstTime() {
        return switch (startSelection.get()) {
            case ZERO -> 0;
            case SET -> Math.max(0, startTime.get());
            case FIRST ->
                lanes().stream()
                        .mapToLong(Lane::frontTime)
                        .filter(time -> time != ClockTime.NONE)
                        .min()
                        .orElse(ClockTime.NONE);
        };
    }

    @Override
    protected final void onInputEvent(AggregatorPad pad, Event event) throws Exception {
        switch (event) {
            case SegmentEvent _ -> ((Lane) pad).resync();
            case EosEvent _ -> ((Lane) pad).finish();
            default -> super.onInputEvent(pad, event);
        }
    }

    @Override
    protected final FlowResult aggregate(boolean timedOut) {
        List<Lane> lanes = lanes();
        Output current = blockFrames > 0 ? output : negotiate(lanes);
        if (current == null) {
            return skipUntyped(lanes);
        }
        AudioInfo info = current.info;
        if (blockFrames == 0) {
            openBlock(info);
        }
        long blockEnd = blockStart + blockFrames;
        AudioInfo laneFormat = laneFormat(info);
        boolean finished = !lanes.isEmpty();
        boolean waiting = false;
        for (Lane lane : lanes) {
            lane.load(laneFormat, blockStart, threshold.get(), patience.get());
            boolean spent = lane.pour(
                    blockStart,
                    blockEnd,
                    (samples, from, to, frames) -> audible |= add(lane, info, samples, from, block, to, frames));
            reached = Math.max(reached, Math.min(blockEnd, lane.position()));
            finished &= lane.isFinished();
            // Even when time is up, more may be queued behind a buffer that has just been used.
            waiting |= !lane.isFinished() && lane.position() < blockEnd && (spent || !timedOut);
        }
        if (waiting) {
            return FlowResult.OK;
        }
        FlowResult result = pushBlock(current, finished ? (int) (reached - blockStart) : blockFrames);
        return finished && result == FlowResult.OK ? FlowResult.EOS : result;
    }

    /** With no caps on any input there can only be gaps, or nothing. */
    private static FlowResult skipUntyped(List<Lane> lanes) {
        for (Lane lane : lanes) {
            if (lane.peek() != null) {
                try (Buffer buffer = lane.take()) {
                    if (buffer.size() > 0) {
                        throw new PipelineException(
                                lane.name() + " got data with no caps; put a parser or a decoder before it");
                    }
                }
            }
        }
        return lanes.stream().allMatch(Lane::isDrained) ? FlowResult.EOS : FlowResult.OK;
    }

    private @Nullable Output negotiate(List<Lane> lanes) {
        Output current = output;
        boolean asked = srcPad().takeReconfigure();
        if (current != null
                && !isOutdated(current.info)
                && (!asked || !srcPad().peerCaps(current.info.toCaps()).isEmpty())) {
            return current;
        }
        AudioInfo first = lanes.stream()
                .flatMap(lane -> lane.inputCaps().stream())
                .findFirst()
                .map(AudioInfo::fromCaps)
                .orElse(isLive() ? WITHOUT_INPUT : null);
        if (first == null) {
            return current;
        }
        Caps offer = possibleOutput();
        Caps possible = srcPad().peerCaps(offer);
        if (possible.isEmpty()) {
            throw srcPad().negotiationFailure(offer);
        }
        Caps caps = Fixation.nearest(first, possible);
        AudioInfo info = AudioInfo.fromCaps(caps);
        if (current != null) {
            blockStart = info.timeToFrames(current.info.framesToTime(blockStart));
            lanes.forEach(Lane::reset);
        }
        output = new Output(info, new FrameCodec(info));
        block = new double[0];
        srcPad().push(new CapsEvent(caps));
        return output;
    }

    private void openBlock(AudioInfo info) {
        if (!started) {
            started = true;
            blockStart = info.timeToFrames(Math.max(0, firstTime()));
        }
        long frames = Math.max(1, info.timeToFrames(blockDuration.get()));
        if (frames > MOST_SAMPLES_IN_BLOCK / info.channels()) {
            throw new PipelineException("an output buffer would have over " + MOST_SAMPLES_IN_BLOCK
                    + " samples; lower output-buffer-duration");
        }
        blockFrames = (int) frames;
        if (block.length != blockFrames * info.channels()) {
            block = new double[blockFrames * info.channels()];
            outputPool().configure(srcPad().caps().orElseGet(info::toCaps), frames * info.bytesPerFrame());
        }
        Arrays.fill(block, 0);
        reached = blockStart;
        audible = false;
    }

    private FlowResult pushBlock(Output current, int frames) {
        long first = blockStart;
        blockStart += frames;
        blockFrames = 0;
        if (frames == 0) {
            return FlowResult.OK;
        }
        Buffer buffer = outputPool().acquire().truncate((long) frames * current.info.bytesPerFrame());
        try (Mapping mapping = buffer.map(MapMode.WRITE)) {
            current.codec.write(block, frames, mapping.segment(), 0);
        }
        return push(Frames.stamp(buffer, current.info, 0, first, frames).set(BufferFlag.GAP, !audible));
    }

    @Override
    protected final void planMemory(MemoryPlanner plan) {
        super.planMemory(plan);
        if (output instanceof Output current) {
            long frames = current.info.timeToFrames(blockDuration.get());
            for (Lane lane : lanes()) {
                frames += lane.caps()
                        .map(AudioInfo::fromCaps)
                        .map(in -> 2
                                * current.info.timeToFrames(
                                        in.framesToTime(plan.bufferSize(lane) / in.bytesPerFrame())))
                        .orElse(0L);
            }
            plan.estimates(frames * current.info.channels() * Double.BYTES, "samples being mixed");
        }
    }

    @Override
    protected final Optional<?> onQuery(Pad pad, Query<?> query) {
        if (query instanceof CapsQuery q && pad instanceof Lane) {
            return q.answer(
                    inputsFor(srcPad().peerCaps(srcPad().template().caps())).intersectFirst(q.filter()));
        } else if (query instanceof ConvertQuery q && pad instanceof SrcPad && output instanceof Output current) {
            return Units.ofFrames(current.info.rate(), current.info.bytesPerFrame())
                    .convert(q.from(), q.value(), q.to());
        }
        return super.onQuery(pad, query);
    }
}
