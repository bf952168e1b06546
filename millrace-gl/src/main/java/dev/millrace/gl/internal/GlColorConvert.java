package dev.millrace.gl.internal;

import dev.millrace.caps.Caps;
import dev.millrace.gl.internal.driver.Program;
import dev.millrace.graph.Pad;
import dev.millrace.video.VideoInfo;
import java.util.List;
import java.util.Optional;

/**
 * Converts textures between RGB, YUV and gray formats, following the range, matrix and chroma site in the caps.
 *
 * <pre>videotestsrc ! video/x-raw,format=I420 ! glupload ! glcolorconvert ! glvideoflip ! gldownload ! fakesink</pre>
 */
final class GlColorConvert extends GlFilter {
    GlColorConvert() {
        super(GlCaps.ALL);
    }

    @Override
    protected Optional<Caps> translateCaps(Pad from, Caps caps) {
        return Optional.of(caps.merge(caps.map(fields -> fields.without("format", "colorimetry", "chroma-site"))));
    }

    @Override
    protected Caps fixate(Caps input, Caps possible) {
        Caps chosen = super.fixate(input, possible).fixate();
        if (!VideoInfo.fromCaps(input).format().isYuv()
                || !VideoInfo.fromCaps(chosen).format().isYuv()) {
            return chosen;
        }
        // Between YUV formats the samples keep their meaning, unless downstream says otherwise.
        for (String field : List.of("colorimetry", "chroma-site")) {
            if (!chosen.structure(0).has(field) && input.structure(0).has(field)) {
                chosen = chosen.with(field, input.structure(0).get(field).orElseThrow());
            }
        }
        return chosen;
    }

    @Override
    boolean changesFrames() {
        return !input().equals(output());
    }

    @Override
    Program compile(int plane) {
        Program program = new Program("", new ConversionShader(input(), output(), plane).text());
        for (int unit = 0; unit < input().format().planes(); unit++) {
            program.set("plane" + unit, unit);
        }
        return program;
    }
}
