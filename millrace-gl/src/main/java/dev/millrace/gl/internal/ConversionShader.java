package dev.millrace.gl.internal;

import dev.millrace.video.Colorimetry;
import dev.millrace.video.VideoFormat;
import dev.millrace.video.VideoInfo;
import java.util.Arrays;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/**
 * Writes the fragment shader that makes one plane of a frame from the planes of another format. Positions in it count
 * pixels of the full picture.
 */
record ConversionShader(VideoInfo from, VideoInfo to, int plane) {
    private static final String CHANNELS = "rgba";
    private static final String NO_CHROMA = "(128.0 / 255.0)";

    String text() {
        VideoFormat format = to.format();
        String[] channels = {"1.0", "1.0", "1.0", "1.0"};
        int first = -1;
        for (int component = format.components() - 1; component >= 0; component--) {
            if (format.planeOf(component) == plane) {
                channels[format.offsetOf(component)] = "c." + CHANNELS.charAt(component);
                first = component;
            }
        }
        StringJoiner samples = new StringJoiner(", ");
        for (int component = 0; component < 4; component++) {
            samples.add(sample(component, first));
        }
        Colorimetry.Matrix target = format.isGray() && from.format().isYuv()
                ? from.colorimetry().matrix()
                : to.colorimetry().matrix();
        return """
                #version 330
                uniform sampler2D plane0, plane1, plane2, plane3;
                out vec4 colour;
                vec4 source(vec2 p) { return vec4(%s); }
                void main() {
                    vec2 p = gl_FragCoord.xy * %s - %s;
                    vec4 c = %s;
                    c.rgb = %s * (%s * ((c.rgb - %s) / %s)) * %s + %s;
                    colour = vec4(%s);
                }
                """.formatted(
                samples,
                subsampling(format, first),
                siteShift(to, first),
                filtered(first),
                format.isRgb() ? "mat3(1.0)" : toYuv(target),
                from.format().isRgb() ? "mat3(1.0)" : toRgb(from.colorimetry().matrix()),
                black(from),
                span(from),
                span(to),
                black(to),
                String.join(", ", channels));
    }

    private String sample(int component, int written) {
        VideoFormat format = from.format();
        if (component >= format.components()) {
            return component == 3 ? "1.0" : NO_CHROMA;
        }
        String texture = "plane" + format.planeOf(component);
        String channel = "." + CHANNELS.charAt(format.offsetOf(component));
        if (format.shiftX(component) == 0 && to.format().shiftX(written) == 0) {
            return "texelFetch(" + texture + ", ivec2(p), 0)" + channel;
        }
        return "texture(" + texture + ", (p + " + siteShift(from, component) + ") / " + subsampling(format, component)
                + " / vec2(textureSize(" + texture + ", 0)))" + channel;
    }

    /** A centred chroma sample averages its pixels by interpolation alone; one on a pixel needs a tap on each side. */
    private String filtered(int written) {
        VideoFormat format = to.format();
        boolean across = format.shiftX(written) > from.format().shiftX(1)
                && to.chromaSite().isLeft();
        boolean down = format.shiftY(written) > from.format().shiftY(1)
                && to.chromaSite().isTop();
        if (across && down) {
            return "(source(p - 0.5) + source(p + 0.5) + source(p + vec2(0.5, -0.5)) + source(p - vec2(0.5, -0.5))) / 4.0";
        } else if (across || down) {
            String step = across ? "vec2(0.5, 0.0)" : "vec2(0.0, 0.5)";
            return "(source(p - " + step + ") + source(p + " + step + ")) / 2.0";
        }
        return "source(p)";
    }

    private static String subsampling(VideoFormat format, int component) {
        return glsl("vec2", 1 << format.shiftX(component), 1 << format.shiftY(component));
    }

    /** How far a sample lies before the middle of the pixels that it covers. */
    private static String siteShift(VideoInfo info, int component) {
        return glsl(
                "vec2",
                info.format().shiftX(component) > 0 && info.chromaSite().isLeft() ? 0.5 : 0,
                info.format().shiftY(component) > 0 && info.chromaSite().isTop() ? 0.5 : 0);
    }

    private static String black(VideoInfo info) {
        double level = info.colorimetry().range() == Colorimetry.Range.LIMITED ? 16 / 255.0 : 0;
        double other = info.format().isRgb() ? level : 128 / 255.0;
        return glsl("vec3", level, other, other);
    }

    private static String span(VideoInfo info) {
        if (info.colorimetry().range() != Colorimetry.Range.LIMITED) {
            return "vec3(1.0)";
        }
        double other = (info.format().isRgb() ? 219 : 224) / 255.0;
        return glsl("vec3", 219 / 255.0, other, other);
    }

    /** GLSL lists a matrix column by column. */
    private static String toRgb(Colorimetry.Matrix matrix) {
        double kr = matrix.kr();
        double kb = matrix.kb();
        double kg = 1 - kr - kb;
        return glsl(
                "mat3", 1, 1, 1, 0, -2 * kb * (1 - kb) / kg, 2 * (1 - kb), 2 * (1 - kr), -2 * kr * (1 - kr) / kg, 0);
    }

    private static String toYuv(Colorimetry.Matrix matrix) {
        double kr = matrix.kr();
        double kb = matrix.kb();
        double kg = 1 - kr - kb;
        double u = 0.5 / (1 - kb);
        double v = 0.5 / (1 - kr);
        return glsl("mat3", kr, -kr * u, 0.5, kg, -kg * u, -kg * v, kb, 0.5, -kb * v);
    }

    private static String glsl(String type, double... numbers) {
        return Arrays.stream(numbers).mapToObj(Double::toString).collect(Collectors.joining(", ", type + "(", ")"));
    }
}
