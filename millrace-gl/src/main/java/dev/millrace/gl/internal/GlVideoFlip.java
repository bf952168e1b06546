package dev.millrace.gl.internal;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Fraction;
import dev.millrace.caps.Structure;
import dev.millrace.event.Event;
import dev.millrace.event.StreamStartEvent;
import dev.millrace.event.TagEvent;
import dev.millrace.gl.internal.driver.Program;
import dev.millrace.graph.Pad;
import dev.millrace.node.Property;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Turns or mirrors RGBA textures. Every pixel keeps its exact value.
 *
 * <pre>videotestsrc ! glupload ! glvideoflip video-direction=90r ! gldownload ! autovideosink</pre>
 */
final class GlVideoFlip extends GlFilter {
    private static final String TAG = "image-orientation";
    private static final Property<Orientation> DIRECTION = Property.ofEnum(
            "video-direction",
            Orientation.IDENTITY,
            "How to turn or mirror; auto follows the stream's orientation tag");
    private static final Property<Orientation.Method> METHOD =
            Property.ofEnum("method", Orientation.Method.NONE, "The same as video-direction, under older names");

    private final Supplier<Orientation> direction = declare(DIRECTION);
    private final Supplier<Orientation.Method> method = declare(METHOD);
    private volatile @Nullable Orientation streamTag;
    private volatile @Nullable Orientation fileTag;

    /** The way that the caps were chosen for; the property may have moved on since. Used while negotiating. */
    private Orientation negotiated = Orientation.IDENTITY;

    GlVideoFlip() {
        super(GlCaps.RGBA);
    }

    private Orientation wanted() {
        Orientation set = direction.get();
        return set != Orientation.AUTO
                ? set
                : Objects.requireNonNullElse(streamTag, Objects.requireNonNullElse(fileTag, Orientation.IDENTITY));
    }

    @Override
    protected void onPropertyChanged(Property<?> property) {
        if (direction.get() == method.get().orientation()) {
            renegotiate();
        } else if (property.equals(METHOD)) {
            set(DIRECTION, method.get().orientation());
        } else {
            set(METHOD, direction.get().method());
        }
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        if (event instanceof StreamStartEvent) {
            follow(null, null);
        } else if (event instanceof TagEvent tags && tags.tags().has(TAG)) {
            Orientation way = Orientation.forTag(tags.tags().getString(TAG).orElse(""));
            follow(tags.global() ? streamTag : way, tags.global() ? way : fileTag);
            if (direction.get() == Orientation.AUTO) {
                Structure upright = tags.tags().with(TAG, Orientation.IDENTITY.tag);
                return super.onEvent(pad, new TagEvent(upright, tags.global(), tags.stamp()));
            }
        }
        return super.onEvent(pad, event);
    }

    /** A stream's own tag goes before its file's. */
    private void follow(@Nullable Orientation ofStream, @Nullable Orientation ofFile) {
        Orientation before = wanted();
        streamTag = ofStream;
        fileTag = ofFile;
        if (wanted() != before) {
            renegotiate();
        }
    }

    @Override
    protected Optional<Caps> translateCaps(Pad from, Caps caps) {
        return Optional.of(turn(caps, wanted()));
    }

    @Override
    protected Caps fixate(Caps input, Caps possible) {
        negotiated = wanted();
        Caps turned = turn(input, negotiated);
        return possible.canIntersect(turned) ? super.fixate(turned, possible) : turned;
    }

    private static Caps turn(Caps caps, Orientation way) {
        return way.swapsSides() ? caps.map(GlVideoFlip::swapSides) : caps;
    }

    private static Structure swapSides(Structure fields) {
        Structure swapped = fields.without("width", "height", "pixel-aspect-ratio");
        if (fields.has("height")) {
            swapped = swapped.with("width", fields.get("height").orElseThrow());
        }
        if (fields.has("width")) {
            swapped = swapped.with("height", fields.get("width").orElseThrow());
        }
        Fraction pixel = fields.getFraction("pixel-aspect-ratio").orElse(Fraction.ZERO);
        return pixel.numerator() == 0 ? swapped : swapped.with("pixel-aspect-ratio", pixel.inverse());
    }

    @Override
    boolean changesFrames() {
        return negotiated != Orientation.IDENTITY;
    }

    @Override
    Program compile(int plane) {
        return new Program("", """
                #version 330
                uniform sampler2D tex;
                out vec4 colour;
                void main() {
                    int x = int(gl_FragCoord.x), y = int(gl_FragCoord.y);
                    int w = textureSize(tex, 0).x - 1, h = textureSize(tex, 0).y - 1;
                    colour = texelFetch(tex, ivec2(%s), 0);
                }
                """.formatted(negotiated.source));
    }
}
