package dev.millrace.ffmpeg.internal.av;

import static org.bytedeco.ffmpeg.global.avutil.AVCHROMA_LOC_LEFT;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_RANGE_JPEG;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_RANGE_MPEG;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_RANGE_UNSPECIFIED;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_BT2020_CL;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_BT2020_NCL;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_BT470BG;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_SMPTE170M;

import dev.millrace.video.ChromaSite;
import dev.millrace.video.Colorimetry;
import java.util.List;
import org.bytedeco.ffmpeg.avutil.AVFrame;

/** Colorimetry and chroma sites, between FFmpeg's terms and ours. */
public final class Colours {
    // Indexed by the ordinals of Colorimetry's enums; the values are the code points of ITU-T H.273.
    private static final List<Integer> MATRICES = List.of(2, 0, 4, 1, 6, 7, 9);

    private static final List<Integer> TRANSFERS = List.of(2, 8, 2, 2, 4, 1, 7, 13, 5, 9, 10, 15, 2, 14, 16, 18, 6);

    private static final List<Integer> PRIMARIES = List.of(2, 1, 4, 5, 6, 7, 8, 9, 2, 10, 11, 12, 22);

    private static final List<ChromaSite> SITES =
            List.of(ChromaSite.MPEG2, ChromaSite.JPEG, ChromaSite.COSITED, ChromaSite.V_COSITED);

    private Colours() {}

    /** What a frame says of its colours, with {@code fallback} for the parts that it leaves open. */
    public static Colorimetry colorimetry(AVFrame frame, Colorimetry fallback) {
        return colorimetry(
                frame.color_range(), frame.colorspace(), frame.color_trc(), frame.color_primaries(), fallback);
    }

    public static Colorimetry colorimetry(int range, int matrix, int transfer, int primaries, Colorimetry fallback) {
        int plainMatrix = matrix == AVCOL_SPC_BT470BG
                ? AVCOL_SPC_SMPTE170M
                : matrix == AVCOL_SPC_BT2020_CL ? AVCOL_SPC_BT2020_NCL : matrix;
        return new Colorimetry(
                range == AVCOL_RANGE_UNSPECIFIED
                        ? fallback.range()
                        : range == AVCOL_RANGE_JPEG ? Colorimetry.Range.FULL : Colorimetry.Range.LIMITED,
                pick(MATRICES, plainMatrix, fallback.matrix()),
                pick(TRANSFERS, transfer, fallback.transfer()),
                pick(PRIMARIES, primaries, fallback.primaries()));
    }

    private static <E extends Enum<E>> E pick(List<Integer> codes, int code, E fallback) {
        int index = codes.indexOf(code);
        return index > 0 ? fallback.getDeclaringClass().getEnumConstants()[index] : fallback;
    }

    @SuppressWarnings("EnumOrdinal") // Colorimetry defines its ordinals.
    private static int code(List<Integer> codes, Enum<?> part) {
        return codes.get(part.ordinal() < codes.size() ? part.ordinal() : 0);
    }

    public static int range(Colorimetry colours) {
        return switch (colours.range()) {
            case FULL -> AVCOL_RANGE_JPEG;
            case LIMITED -> AVCOL_RANGE_MPEG;
            case UNKNOWN -> AVCOL_RANGE_UNSPECIFIED;
        };
    }

    public static int matrix(Colorimetry colours) {
        return code(MATRICES, colours.matrix());
    }

    public static int transfer(Colorimetry colours) {
        return code(TRANSFERS, colours.transfer());
    }

    public static int primaries(Colorimetry colours) {
        return code(PRIMARIES, colours.primaries());
    }

    public static ChromaSite chromaSite(AVFrame frame, ChromaSite fallback) {
        int index = frame.chroma_location() - AVCHROMA_LOC_LEFT;
        return index >= 0 && index < SITES.size() ? SITES.get(index) : fallback;
    }

    static int chromaLocation(ChromaSite site) {
        return SITES.indexOf(site) + AVCHROMA_LOC_LEFT;
    }
}
