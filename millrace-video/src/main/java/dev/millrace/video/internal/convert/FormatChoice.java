package dev.millrace.video.internal.convert;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.caps.ValueList;
import dev.millrace.video.Colorimetry;
import dev.millrace.video.VideoFormat;
import dev.millrace.video.VideoInfo;
import java.util.List;

/** Chooses the output's format and colours so that as little as possible is lost. */
final class FormatChoice {
    private FormatChoice() {}

    /** The first of the structures that allows the best format, with that format set. */
    static Structure format(VideoFormat input, Caps possible) {
        Structure best = possible.structure(0);
        int least = Integer.MAX_VALUE;
        for (Structure structure : possible.structures()) {
            Object formats = structure.get("format").orElse(input.name());
            for (Object name : formats instanceof ValueList list ? list.values() : List.of(formats)) {
                VideoFormat format = VideoFormat.find(name.toString()).orElse(null);
                if (format != null && loss(input, format) < least) {
                    least = loss(input, format);
                    best = structure.with("format", name);
                }
            }
        }
        return best;
    }

    /** Settles colorimetry and chroma site once format and size are fixed: the input's, as far as they apply. */
    static Structure colors(Structure inputFields, VideoInfo input, Structure output) {
        VideoInfo usual = VideoInfo.fromCaps(
                Caps.of(output.without("colorimetry", "chroma-site").fixate()));
        VideoFormat from = input.format();
        VideoFormat to = usual.format();
        Colorimetry given = input.colorimetry();
        Colorimetry wanted = given;
        boolean stated = inputFields.has("colorimetry");
        if (from.isYuv() != to.isYuv() || from.isRgb() != to.isRgb()) {
            Colorimetry base = usual.colorimetry();
            wanted = stated && !from.isGray()
                    ? new Colorimetry(base.range(), base.matrix(), given.transfer(), given.primaries())
                    : base;
        }
        Structure chosen = prefer(
                output,
                "colorimetry",
                wanted.toString(),
                stated || !wanted.toString().equals(usual.colorimetry().toString()));
        if (from.shiftX(1) > 0 && to.shiftX(1) > 0) {
            boolean needed = inputFields.has("chroma-site") || input.chromaSite() != usual.chromaSite();
            return prefer(chosen, "chroma-site", input.chromaSite().capsName(), needed);
        }
        return prefer(chosen, "chroma-site", usual.chromaSite().capsName(), false);
    }

    private static Structure prefer(Structure output, String field, String value, boolean needed) {
        return needed && !output.has(field) ? output.with(field, value) : output.fixateNearest(field, value);
    }

    /** Each kind of loss outweighs all milder ones, and any loss outweighs a change that keeps everything. */
    private static int loss(VideoFormat from, VideoFormat to) {
        if (from == to) {
            return 0;
        }
        int loss = 1;
        if (from.isYuv() != to.isYuv() || from.isRgb() != to.isRgb()) {
            loss += to.isGray() ? 130 : 2;
        }
        loss += change(from.depth(), to.depth(), 4);
        loss += change(from.hasAlpha() ? 1 : 0, to.hasAlpha() ? 1 : 0, 8);
        loss += change(-from.shiftX(1), -to.shiftX(1), 16);
        return loss + change(-from.shiftY(1), -to.shiftY(1), 32);
    }

    private static int change(int before, int after, int costOfLess) {
        return before == after ? 0 : after < before ? 1 + costOfLess : 1;
    }
}
