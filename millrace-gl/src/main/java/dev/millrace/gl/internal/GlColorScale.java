package dev.millrace.gl.internal;

import dev.millrace.caps.Caps;
import dev.millrace.gl.internal.driver.Program;
import dev.millrace.graph.Pad;
import java.util.Optional;

/**
 * Resizes RGBA textures bilinearly. A width or a height that is left open keeps the shape of the picture.
 *
 * <pre>videotestsrc ! glupload ! glcolorscale ! gldownload ! video/x-raw,width=640 ! autovideosink</pre>
 */
final class GlColorScale extends GlFilter {
    GlColorScale() {
        super(GlCaps.RGBA);
    }

    @Override
    protected Optional<Caps> translateCaps(Pad from, Caps caps) {
        return Optional.of(GlCaps.anySize(caps));
    }

    @Override
    protected Caps fixate(Caps input, Caps possible) {
        return possible.canIntersect(input) ? super.fixate(input, possible) : GlCaps.keepShape(input, possible);
    }

    @Override
    boolean changesFrames() {
        return input().width() != output().width() || input().height() != output().height();
    }

    @Override
    Program compile(int plane) {
        return new Program("", "");
    }
}
