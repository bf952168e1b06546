package dev.millrace.video.internal.fx.mix;

import dev.millrace.base.Aggregator;
import dev.millrace.base.AggregatorPad;
import dev.millrace.caps.Caps;
import dev.millrace.caps.Fraction;
import dev.millrace.caps.FractionRange;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.Event;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.PadTemplate;
import dev.millrace.memory.Buffer;
import dev.millrace.message.LatencyMessage;
import dev.millrace.node.Property;
import dev.millrace.query.Allocation;
import dev.millrace.query.AllocationQuery;
import dev.millrace.time.ClockTime;
import dev.millrace.video.VideoInfo;
import dev.millrace.video.VideoMeta;
import dev.millrace.video.internal.fx.paint.Formats;
import dev.millrace.video.internal.fx.timing.FrameGrid;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lays several video streams over each other. Inputs may differ in format, size and frame rate; each pad's properties
 * place its picture. In a live pipeline a late input keeps its last picture and holds nothing up.
 *
 * <p>{@code compositor name=c sink_1::xpos=200 sink_1::width=80 sink_1::height=60 sink_1::alpha=0.7 ! fakesink
 * videotestsrc ! c. videotestsrc pattern=ball ! c.}
 */
public final class Compositor extends Aggregator {
    /** What a frame is taken to last before the rate is known. */
    private static final long USUAL_PERIOD = 40 * ClockTime.MILLISECOND;

    private enum StartChoice {
        ZERO,
        FIRST,
        SET
    }

    private final Supplier<Canvas.Background> background = declare(
            Property.ofEnum("background", Canvas.Background.CHECKER, "What shows where no picture covers the output"));
    private final Supplier<Boolean> zeroIsUnscaled = declare(Property.ofBoolean(
            "zero-size-is-unscaled", true, "A width or height of 0 means the picture's own, rather than nothing"));
    private final Supplier<Integer> threads = declare(Property.ofInt(
                    "max-threads", 0, "The most threads that convert and scale a picture; 0 for one on each core")
            .withRange(0, Integer.MAX_VALUE));
    private final Supplier<StartChoice> startChoice = declare(Property.ofEnum(
            "start-time-selection",
            StartChoice.ZERO,
            "Whether output begins at running time zero, with the first frame, or at start-time"));
    private final Supplier<Long> startTime = declare(Property.ofLong(
                    "start-time", ClockTime.NONE, "The running time of the first output, with start-time-selection=set")
            .withRange(ClockTime.NONE, Long.MAX_VALUE));

    /** Changed only on the compositor's thread, or when that has ended. */
    private final Map<AggregatorPad, Layer> layers = new ConcurrentHashMap<>();

    private volatile long period = USUAL_PERIOD;

    // Used on the compositor's thread.
    private @Nullable Canvas canvas;
    private boolean inputsChanged;
    private @Nullable FrameGrid grid;
    private long slot;
    private long made;
    private boolean wasFlushed;

    public Compositor() {
        super(Formats.where(format -> !format.isTiled() && !(format.hasAlpha() && format.planes() > 1))
                .with(
                        "framerate",
                        new FractionRange(new Fraction(1, Integer.MAX_VALUE), new Fraction(Integer.MAX_VALUE, 1))));
        declareTemplate(
                PadTemplate.sink("sink_%u", VideoInfo.templateCaps()).withPresence(PadTemplate.Presence.REQUEST));
    }

    @Override
    protected AggregatorPad createPad(PadTemplate template, String name) {
        return new CompositorPad(name, template, sinkPads().size() + 1L);
    }

    @Override
    protected Allocation proposeAllocation(AggregatorPad pad, AllocationQuery query) {
        return Allocation.NONE.withMeta(VideoMeta.class);
    }

    @Override
    protected long latency() {
        return period;
    }

    @Override
    protected long nextOutputTime() {
        if (grid != null) {
            return grid.start(slot);
        }
        return layers.values().stream().anyMatch(layer -> layer.incoming().isPresent())
                ? firstOutputTime()
                : ClockTime.NONE;
    }

    /** NONE while it depends on a frame that has not come. */
    private long firstOutputTime() {
        return switch (wasFlushed ? StartChoice.ZERO : startChoice.get()) {
            case ZERO -> 0;
            case SET -> Math.max(0, startTime.get());
            case FIRST ->
                layers.values().stream()
                        .mapToLong(Layer::nextStart)
                        .filter(time -> time >= 0)
                        .min()
                        .orElse(ClockTime.NONE);
        };
    }

    @Override
    protected void onInputEvent(AggregatorPad pad, Event event) throws Exception {
        if (event instanceof CapsEvent change) {
            layerOf(pad).setIncoming(VideoInfo.fromCaps(change.caps()));
            inputsChanged = true;
        }
        super.onInputEvent(pad, event);
    }

    private Layer layerOf(AggregatorPad pad) {
        return layers.computeIfAbsent(pad, _ -> new Layer(this, (CompositorPad) pad));
    }

    /** The layers of the present inputs; those of released pads are let go. */
    private List<Layer> currentLayers() {
        List<AggregatorPad> pads = inputs();
        for (Layer layer : List.copyOf(layers.values())) {
            if (!pads.contains(layer.pad)) {
                layers.remove(layer.pad);
                layer.close();
                inputsChanged = true;
            }
        }
        return pads.stream().map(this::layerOf).toList();
    }

    @Override
    protected FlowResult aggregate(boolean timedOut) {
        List<Layer> all = currentLayers();
        if (srcPad().takeReconfigure() || inputsChanged || canvas == null) {
            negotiate(all);
        }
        Canvas target = canvas;
        if (target == null) {
            // Only gaps or ends have come so far.
            all.forEach(layer -> layer.catchUp(Long.MAX_VALUE));
            return all.stream().allMatch(layer -> layer.pad.isDrained()) ? FlowResult.EOS : FlowResult.OK;
        }
        FrameGrid times = gridFor(target.info().frameRate());
        long from = times.start(slot);
        long to = times.start(slot + 1);
        boolean caughtUp = true;
        for (Layer layer : all) {
            caughtUp &= !layer.catchUp(from);
        }
        if (!caughtUp) {
            return FlowResult.OK;
        } else if (!all.isEmpty() && all.stream().allMatch(layer -> layer.isOver(from))) {
            return FlowResult.EOS;
        }
        all.forEach(layer -> layer.select(from, to));
        Buffer frame = draw(target, all);
        slot++;
        return push(frame.setPts(from).setDuration(to - from).setOffset(made).setEndOffset(++made));
    }

    private Buffer draw(Canvas target, List<Layer> all) {
        // Another thread may change a z-order, so each is read once.
        Map<Long, List<Layer>> byHeight = new TreeMap<>();
        all.forEach(layer -> byHeight.computeIfAbsent(layer.pad.zorder.get(), _ -> new ArrayList<>())
                .add(layer));
        try (Buffer frame = outputPool().acquire()) {
            target.draw(
                    background.get(),
                    byHeight.values().stream().flatMap(List::stream).toList(),
                    zeroIsUnscaled.get(),
                    threads.get(),
                    frame);
            return frame.retain();
        }
    }

    private FrameGrid gridFor(Fraction rate) {
        if (grid == null || !grid.rate().equals(rate)) {
            grid = new FrameGrid(rate, grid == null ? Math.max(0, firstOutputTime()) : grid.start(slot));
            slot = 0;
        }
        return grid;
    }

    private void negotiate(List<Layer> all) {
        inputsChanged = false;
        Map<CompositorPad, VideoInfo> known = new LinkedHashMap<>();
        all.forEach(layer -> layer.incoming().ifPresent(info -> known.put(layer.pad, info)));
        if (known.isEmpty()) {
            return;
        }
        Caps possible = srcPad().peerCaps(srcPad().template().caps());
        if (possible.isEmpty()) {
            throw srcPad().negotiationFailure(srcPad().template().caps());
        }
        Caps caps = OutputChoice.choose(known, possible, zeroIsUnscaled.get());
        VideoInfo info = VideoInfo.fromCaps(caps);
        if (canvas == null || !canvas.info().equals(info)) {
            canvas = new Canvas(info);
        }
        srcPad().push(new CapsEvent(caps));
        outputPool().configure(caps, info.size());
        if (period != info.frameDuration()) {
            period = info.frameDuration();
            post(new LatencyMessage(this));
        }
    }

    @Override
    protected void flush() {
        layers.values().forEach(Layer::flush);
        grid = null;
        wasFlushed = true;
    }

    @Override
    protected void stop() {
        layers.values().forEach(Layer::close);
        layers.clear();
        canvas = null;
        grid = null;
        made = 0;
        wasFlushed = false;
        period = USUAL_PERIOD;
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        super.planMemory(plan);
        VideoInfo output = srcPad().caps().map(VideoInfo::fromCaps).orElse(null);
        for (AggregatorPad pad : inputs()) {
            plan.holds(pad, 1, "the picture on show");
            if (output != null && pad.caps().orElse(null) instanceof Caps caps) {
                long used = layers.get(pad) instanceof Layer layer ? layer.convertedBytes() : 0;
                plan.uses(
                        1,
                        Math.max(
                                used,
                                Layer.bytesToConvert(
                                        (CompositorPad) pad, VideoInfo.fromCaps(caps), output, zeroIsUnscaled.get())),
                        "a converted picture");
            }
        }
    }
}
