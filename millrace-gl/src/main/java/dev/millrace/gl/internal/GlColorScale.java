package dev.millrace.gl.internal;

import dev.millrace.gl.internal.driver.Program;

/**
 * Resizes RGBA textures bilinearly. A width or a height that is left open keeps the shape of the picture.
 *
 * <pre>videotestsrc ! glupload ! glcolorscale ! gldownload ! video/x-raw,width=640 ! autovideosink</pre>
 */
final class GlColorScale extends GlResizingFilter {

    @Override
    boolean changesFrames() {
        return input().width() != output().width() || input().height() != output().height();
    }

    @Override
    Program compile(int plane) {
        return new Program("", "");
    }
}
