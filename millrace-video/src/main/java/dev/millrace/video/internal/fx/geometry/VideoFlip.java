package dev.millrace.video.internal.fx.geometry;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Fraction;
import dev.millrace.caps.Structure;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.GapEvent;
import dev.millrace.event.StreamStartEvent;
import dev.millrace.event.TagEvent;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.graph.Probe;
import dev.millrace.memory.Buffer;
import dev.millrace.node.Property;
import dev.millrace.video.VideoInfo;
import dev.millrace.wait.Scope;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Turns and mirrors frames. In the automatic mode it follows the {@code image-orientation} tag, and passes that on as
 * {@code rotate-0} so that nothing turns the picture twice.
 *
 * <p>{@code filesrc location=phone.mp4 ! decodebin ! videoflip video-direction=auto ! fakesink}
 */
public final class VideoFlip extends GeometryFilter {
    private static final String TAG = "image-orientation";
    private static final String ASPECT = "pixel-aspect-ratio";
    private static final Property<Orientation> DIRECTION = Property.ofEnum(
            "video-direction",
            Orientation.IDENTITY,
            "How to turn or mirror the picture; auto follows the " + TAG + " tag");
    private static final Property<Method> METHOD =
            Property.ofEnum("method", Method.NONE, "The same as video-direction, under older names");

    /** In the order of {@link Orientation}. */
    private enum Method {
        NONE,
        CLOCKWISE,
        ROTATE_180,
        COUNTERCLOCKWISE,
        HORIZONTAL_FLIP,
        VERTICAL_FLIP,
        UPPER_LEFT_DIAGONAL,
        UPPER_RIGHT_DIAGONAL,
        AUTOMATIC
    }

    private final Supplier<Orientation> direction = declare(DIRECTION);
    private final Supplier<Method> method = declare(METHOD);

    private volatile @Nullable Orientation streamTag;
    private volatile @Nullable Orientation fileTag;
    /** Tags follow caps, so until the first frame the output may have either shape. */
    private volatile boolean awaitingTags = true;

    // Used on the streaming thread.
    private @Nullable CapsEvent heldCaps;
    private @Nullable Scope firstFrameWatch;
    private Orientation negotiated = Orientation.IDENTITY;

    public VideoFlip() {}

    @Override
    @SuppressWarnings("EnumOrdinal") // Both properties number their values alike.
    protected void onPropertyChanged(Property<?> property) {
        if (direction.get().number() == method.get().ordinal()) {
            renegotiate();
        } else if (property.equals(METHOD)) {
            set(DIRECTION, Orientation.values()[method.get().ordinal()]);
        } else {
            set(METHOD, Method.values()[direction.get().number()]);
        }
    }

    private boolean isAutomatic() {
        return direction.get() == Orientation.AUTOMATIC;
    }

    private Orientation orientation() {
        return !isAutomatic()
                ? direction.get()
                : Objects.requireNonNullElse(streamTag, Objects.requireNonNullElse(fileTag, Orientation.IDENTITY));
    }

    @Override
    protected Optional<Caps> translateCaps(Pad from, Caps caps) {
        if (isAutomatic() && awaitingTags) {
            return Optional.of(caps.merge(caps.map(VideoFlip::swapSides)));
        }
        return Optional.of(orientation().swapsSides() ? caps.map(VideoFlip::swapSides) : caps);
    }

    private static Structure swapSides(Structure structure) {
        Structure swapped = structure
                .get("height")
                .map(height -> structure.with("width", height))
                .orElse(structure.without("width"));
        swapped = structure.get("width").orElse(null) instanceof Object width
                ? swapped.with("height", width)
                : swapped.without("height");
        return structure.getFraction(ASPECT).orElse(null) instanceof Fraction aspect && aspect.numerator() > 0
                ? swapped.with(ASPECT, aspect.inverse())
                : swapped.without(ASPECT);
    }

    @Override
    View view(VideoInfo input, VideoInfo output) {
        Orientation wanted = orientation();
        // A change of the property that came after the caps were chosen takes effect with the next frame.
        if (output.width() == (wanted.swapsSides() ? input.height() : input.width())) {
            negotiated = wanted;
        } else if (output.width() != (negotiated.swapsSides() ? input.height() : input.width())) {
            negotiated = wanted.swapsSides() ? Orientation.IDENTITY : Orientation.RIGHT;
        }
        return negotiated.view(input);
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        switch (event) {
            case StreamStartEvent _ -> {
                if (streamTag != null) {
                    streamTag = null;
                    renegotiate();
                }
                awaitingTags = true;
                holdCaps(sinkPad().caps().map(CapsEvent::new).orElse(null));
            }
            case CapsEvent change
            when awaitingTags -> {
                holdCaps(change);
                return isAutomatic() || releaseCaps();
            }
            case TagEvent tags
            when tags.tags().getString(TAG).flatMap(Orientation::ofTag).orElse(null) instanceof Orientation tagged -> {
                return super.onEvent(pad, follow(tags, tagged));
            }
            case GapEvent _, EosEvent _ -> releaseCaps();
            default -> {}
        }
        return super.onEvent(pad, event);
    }

    private TagEvent follow(TagEvent event, Orientation tagged) {
        Orientation before = orientation();
        if (event.global()) {
            fileTag = tagged;
        } else {
            streamTag = tagged;
        }
        if (orientation() != before) {
            renegotiate();
        }
        return isAutomatic()
                ? new TagEvent(event.tags().with(TAG, Orientation.IDENTITY.tag()), event.global(), event.stamp())
                : event;
    }

    /** Keeps the caps back until the first frame, so that downstream never hears of the unturned shape. */
    private void holdCaps(@Nullable CapsEvent caps) {
        heldCaps = caps;
        if (firstFrameWatch != null) {
            firstFrameWatch.close();
        }
        firstFrameWatch = caps == null
                ? null
                : sinkPad().addProbe(new Probe() {
                    @Override
                    public Buffer onBuffer(Buffer buffer) {
                        releaseCaps();
                        return buffer;
                    }
                });
    }

    private boolean releaseCaps() {
        CapsEvent caps = heldCaps;
        if (caps == null) {
            return true;
        }
        holdCaps(null);
        awaitingTags = false;
        try {
            return super.onEvent(sinkPad(), caps);
        } catch (RuntimeException e) {
            throw e;
        } catch (Exception e) {
            throw PipelineException.failedTo("agree on caps", e);
        }
    }

    @Override
    protected void start() {
        holdCaps(null);
        streamTag = null;
        fileTag = null;
        awaitingTags = true;
    }
}
