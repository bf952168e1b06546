package dev.millrace.video.internal.fx.mix;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Fraction;
import dev.millrace.caps.Structure;
import dev.millrace.graph.PipelineException;
import dev.millrace.video.VideoFormat;
import dev.millrace.video.VideoInfo;
import dev.millrace.video.internal.fx.paint.Region;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Map;

/** Chooses the compositor's output: large enough for every picture, as fast as the fastest, and with few conversions. */
final class OutputChoice {
    private static final Fraction USUAL_RATE = new Fraction(25, 1);

    private OutputChoice() {}

    /** Fixed caps among those that downstream takes, for inputs of which there is at least one. */
    static Caps choose(Map<CompositorPad, VideoInfo> inputs, Caps possible, boolean zeroIsUnscaled) {
        VideoInfo model = model(inputs.values());
        boolean alpha = model.format().hasAlpha();
        Caps sameFormat = possible.intersectFirst(VideoInfo.templateCaps(model.format()));
        Caps sameKind = possible.intersectFirst(VideoInfo.templateCaps(Arrays.stream(VideoFormat.values())
                .filter(format -> format.hasAlpha() == alpha
                        && format.isRgb() == model.format().isRgb())
                .toArray(VideoFormat[]::new)));
        Structure chosen = (!sameFormat.isEmpty() ? sameFormat : !sameKind.isEmpty() ? sameKind : possible)
                .structure(0)
                .fixateNearest("pixel-aspect-ratio", Fraction.ONE)
                .fixateNearest("interlace-mode", "progressive");
        Fraction aspect = chosen.getFraction("pixel-aspect-ratio")
                .filter(ratio -> ratio.numerator() > 0)
                .orElse(Fraction.ONE);
        int width = 1;
        int height = 1;
        Fraction rate = Fraction.ZERO;
        for (Map.Entry<CompositorPad, VideoInfo> input : inputs.entrySet()) {
            Region box = input.getKey().box(input.getValue(), aspect, zeroIsUnscaled);
            width = Math.max(width, Math.max(0, box.x()) + box.width());
            height = Math.max(height, Math.max(0, box.y()) + box.height());
            rate = input.getValue().frameRate().compareTo(rate) > 0
                    ? input.getValue().frameRate()
                    : rate;
        }
        chosen = chosen.fixateNearest("width", width)
                .fixateNearest("height", height)
                .fixateNearest("framerate", rate.numerator() > 0 ? rate : USUAL_RATE)
                .fixateNearest("colorimetry", model.colorimetry().toString())
                .fixate();
        checkSide(width, chosen, "width", "xpos");
        checkSide(height, chosen, "height", "ypos");
        VideoInfo output = VideoInfo.fromCaps(Caps.of(chosen));
        if (output.format().isYuv() && model.format().isYuv()) {
            output = output.withColorimetry(model.colorimetry()).withChromaSite(model.chromaSite());
        }
        for (Map.Entry<String, Object> field :
                output.toCaps().structure(0).fields().entrySet()) {
            chosen = chosen.has(field.getKey()) ? chosen : chosen.with(field.getKey(), field.getValue());
        }
        return Caps.of(chosen);
    }

    /** Where downstream sets no size, the largest frame would be painted and still not show the picture. */
    private static void checkSide(int needed, Structure chosen, String side, String position) {
        if (needed > VideoInfo.MAX_DIMENSION && chosen.getInt(side).orElse(0) == VideoInfo.MAX_DIMENSION) {
            throw new PipelineException("its pictures need a " + side + " of " + needed + " pixels, and the limit is "
                    + VideoInfo.MAX_DIMENSION + "; lower a pad's " + position + " or " + side
                    + ", or set the output's size with a caps filter");
        }
    }

    /** An input in the format that brings the most pixels, among those with alpha if there are any. */
    private static VideoInfo model(Collection<VideoInfo> inputs) {
        return Collections.max(
                inputs,
                Comparator.<VideoInfo, Boolean>comparing(info -> info.format().hasAlpha())
                        .thenComparingLong(info -> inputs.stream()
                                .filter(other -> other.format() == info.format())
                                .mapToLong(OutputChoice::area)
                                .sum())
                        .thenComparingLong(OutputChoice::area));
    }

    private static long area(VideoInfo info) {
        return (long) info.width() * info.height();
    }
}
