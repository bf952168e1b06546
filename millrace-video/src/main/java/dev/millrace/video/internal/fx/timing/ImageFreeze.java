package dev.millrace.video.internal.fx.timing;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Fraction;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.event.SegmentEvent;
import dev.millrace.event.StreamStartEvent;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.graph.SinkPad;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.memory.Sample;
import dev.millrace.node.Property;
import dev.millrace.query.CapsQuery;
import dev.millrace.query.DrainQuery;
import dev.millrace.query.Query;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import dev.millrace.wait.FlushingException;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Turns one picture into a stream. Every output frame shares the picture's bytes.
 *
 * <p>{@code filesrc location=title.png ! pngdec ! imagefreeze num-buffers=50 ! video/x-raw,framerate=25/1 ! fakesink}
 */
public final class ImageFreeze extends FrameSource {
    private static final Caps PICTURES = Caps.parse("video/x-raw(ANY); video/x-bayer(ANY)");
    private static final Fraction USUAL_RATE = new Fraction(25, 1);

    private final Supplier<Boolean> allowReplace =
            declare(Property.ofBoolean("allow-replace", false, "Show the newest input picture rather than the first"));
    private final SinkPad sink = addSinkPad(PICTURES);
    private final WaitReason forPicture = new WaitReason(WaitReason.Kind.DATA, this, "a picture");

    /** Guards the four fields below; a leaf. */
    private final Object lock = new Object();

    private final Map<Object, Event> unsentEvents = new LinkedHashMap<>();
    private @Nullable Sample picture;
    private boolean outdated;
    private boolean inputEnded;

    private volatile @Nullable Caps shownCaps;

    public ImageFreeze() {
        super(PICTURES);
    }

    @Override
    protected Optional<Caps> translateCaps(Pad from, Caps caps) {
        return Optional.of(caps.map(structure -> structure.without("framerate")));
    }

    @Override
    protected Caps possibleCaps() {
        return shownCaps instanceof Caps caps ? caps.with("framerate", FrameGrid.ANY_RATE) : Caps.ANY;
    }

    @Override
    protected Caps fixate(Caps possible) {
        return Caps.of(possible.structure(0).fixateNearest("framerate", USUAL_RATE));
    }

    @Override
    protected long configure(Caps caps) {
        setRate(FrameGrid.rateOf(caps));
        return 0;
    }

    @Override
    protected @Nullable Buffer create() throws Exception {
        try (Sample current = awaitPicture()) {
            if (current == null) {
                return null;
            }
            if (!current.caps().equals(shownCaps)) {
                shownCaps = current.caps();
                Caps possible = srcPad().peerCaps(possibleCaps());
                if (possible.isEmpty()) {
                    throw srcPad().negotiationFailure(possibleCaps());
                }
                pushCaps(fixate(possible).fixate());
            }
            takeUnsentEvents().forEach(this::pushEvent);
            return cursor().hasFrame() ? cursor().stamp(current.buffer().copy().set(BufferFlag.DISCONT, false)) : null;
        }
    }

    private @Nullable Sample awaitPicture() {
        synchronized (lock) {
            while (picture == null && !inputEnded) {
                if (isInterrupted()) {
                    throw new FlushingException(this + " is flushing");
                }
                Wait.on(lock, forPicture);
            }
            return picture == null ? null : picture.retain();
        }
    }

    private List<Event> takeUnsentEvents() {
        synchronized (lock) {
            List<Event> events = unsentEvents.isEmpty() ? List.of() : List.copyOf(unsentEvents.values());
            unsentEvents.clear();
            return events;
        }
    }

    @Override
    protected FlowResult onBuffer(SinkPad pad, Buffer buffer) {
        try (buffer) {
            Caps caps = pad.caps()
                    .orElseThrow(() -> new PipelineException(
                            "it got data with no caps; put an image decoder or rawvideoparse before it"));
            synchronized (lock) {
                if (picture == null || outdated || allowReplace.get()) {
                    replacePicture(Sample.of(buffer.retain(), caps, Segment.of(Format.TIME)));
                }
            }
            return allowReplace.get() && !srcPad().hasEnded() ? FlowResult.OK : FlowResult.EOS;
        }
    }

    private void replacePicture(@Nullable Sample next) {
        if (picture != null) {
            picture.close();
        }
        picture = next;
        outdated = false;
        lock.notifyAll();
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        if (pad instanceof SrcPad) {
            return super.onEvent(pad, event);
        }
        synchronized (lock) {
            switch (event) {
                case EosEvent _ -> inputEnded = true;
                case FlushStopEvent _ -> {
                    inputEnded = false;
                    outdated = true;
                }
                case StreamStartEvent _, CapsEvent _, SegmentEvent _ -> {}
                default -> event.stickyKey().ifPresent(key -> unsentEvents.put(key, event));
            }
            lock.notifyAll();
        }
        return true;
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        if (query instanceof CapsQuery q) {
            Caps wanted = q.filter().intersectFirst(PICTURES).map(structure -> structure.without("framerate"));
            Caps beyond = pad instanceof SinkPad
                    ? srcPad().peerCaps(wanted)
                    : shownCaps != null ? possibleCaps() : sink.peerCaps(wanted);
            return q.answer(beyond.map(structure -> structure.without("framerate")));
        }
        return pad instanceof SinkPad && query instanceof DrainQuery ? Optional.empty() : super.onQuery(pad, query);
    }

    @Override
    protected void unblock() {
        synchronized (lock) {
            lock.notifyAll();
        }
    }

    @Override
    protected void stop() {
        synchronized (lock) {
            replacePicture(null);
            unsentEvents.clear();
            inputEnded = false;
        }
        shownCaps = null;
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        plan.holds(sink, allowReplace.get() ? 2 : 1, "the frozen picture");
    }
}
