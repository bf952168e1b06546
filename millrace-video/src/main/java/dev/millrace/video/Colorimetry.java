package dev.millrace.video;

import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * What the numbers in a frame mean. The ordinal of each part is its number in the text form
 * {@code range:matrix:transfer:primaries}.
 *
 * @param range the code values of black and white
 * @param matrix how Y, U and V derive from R, G and B
 * @param transfer how R, G and B derive from light
 * @param primaries which red, green and blue are meant
 */
public record Colorimetry(Range range, Matrix matrix, Transfer transfer, Primaries primaries) {
    public static final Colorimetry BT601 =
            new Colorimetry(Range.LIMITED, Matrix.BT601, Transfer.BT601, Primaries.SMPTE170M);
    public static final Colorimetry BT709 =
            new Colorimetry(Range.LIMITED, Matrix.BT709, Transfer.BT709, Primaries.BT709);
    public static final Colorimetry BT2020 =
            new Colorimetry(Range.LIMITED, Matrix.BT2020, Transfer.BT2020_12, Primaries.BT2020);
    public static final Colorimetry SRGB = new Colorimetry(Range.FULL, Matrix.RGB, Transfer.SRGB, Primaries.BT709);

    private static final Colorimetry GRAY =
            new Colorimetry(Range.FULL, Matrix.BT601, Transfer.UNKNOWN, Primaries.UNKNOWN);
    private static final int MAX_SD_HEIGHT = 576;
    private static final Map<String, Colorimetry> NAMED = Map.of(
            "bt601",
            BT601,
            "bt709",
            BT709,
            "smpte240m",
            new Colorimetry(Range.LIMITED, Matrix.SMPTE240M, Transfer.SMPTE240M, Primaries.SMPTE240M),
            "sRGB",
            SRGB,
            "bt2020",
            BT2020,
            "bt2020-10",
            new Colorimetry(Range.LIMITED, Matrix.BT2020, Transfer.BT2020_10, Primaries.BT2020),
            "bt2100-pq",
            new Colorimetry(Range.LIMITED, Matrix.BT2020, Transfer.SMPTE2084, Primaries.BT2020),
            "bt2100-hlg",
            new Colorimetry(Range.LIMITED, Matrix.BT2020, Transfer.ARIB_STD_B67, Primaries.BT2020));

    /** At 8 bits, black to white is 0 to 255 in the full range and 16 to 235 in the limited one. */
    public enum Range {
        UNKNOWN,
        FULL,
        LIMITED
    }

    /** The weights of red and blue in luma. */
    public enum Matrix {
        UNKNOWN(0, 0),
        RGB(0, 0),
        FCC(0.30, 0.11),
        BT709(0.2126, 0.0722),
        BT601(0.299, 0.114),
        SMPTE240M(0.212, 0.087),
        BT2020(0.2627, 0.0593);

        private final double kr;
        private final double kb;

        Matrix(double kr, double kb) {
            this.kr = kr;
            this.kb = kb;
        }

        public double kr() {
            return kr;
        }

        public double kb() {
            return kb;
        }
    }

    /** Transfer functions. */
    public enum Transfer {
        UNKNOWN,
        GAMMA10,
        GAMMA18,
        GAMMA20,
        GAMMA22,
        BT709,
        SMPTE240M,
        SRGB,
        GAMMA28,
        LOG100,
        LOG316,
        BT2020_12,
        ADOBERGB,
        BT2020_10,
        SMPTE2084,
        ARIB_STD_B67,
        BT601
    }

    /** Sets of primary colours, each with its white. */
    public enum Primaries {
        UNKNOWN,
        BT709,
        BT470M,
        BT470BG,
        SMPTE170M,
        SMPTE240M,
        FILM,
        BT2020,
        ADOBERGB,
        SMPTEST428,
        SMPTERP431,
        SMPTEEG432,
        EBU3213
    }

    /**
     * Reads a name such as {@code bt709} or four numbers such as {@code 1:4:0:0}.
     *
     * @throws IllegalArgumentException if it is neither
     */
    public static Colorimetry parse(String text) {
        Colorimetry named = NAMED.get(text);
        if (named != null) {
            return named;
        }
        String[] parts = text.split(":", -1);
        try {
            if (parts.length == 4) {
                return new Colorimetry(
                        part(Range.values(), parts[0]),
                        part(Matrix.values(), parts[1]),
                        part(Transfer.values(), parts[2]),
                        part(Primaries.values(), parts[3]));
            }
        } catch (NumberFormatException | IndexOutOfBoundsException e) {
            throw unreadable(text, e);
        }
        throw unreadable(text, null);
    }

    /** What caps with no colorimetry mean: sRGB, full-range gray, BT.601 up to 576 rows and BT.709 above. */
    public static Colorimetry defaultFor(VideoFormat format, int height) {
        if (format.isYuv()) {
            return height > MAX_SD_HEIGHT ? BT709 : BT601;
        }
        return format.isRgb() ? SRGB : GRAY;
    }

    public Colorimetry withRange(Range range) {
        return new Colorimetry(range, matrix, transfer, primaries);
    }

    public Colorimetry withMatrix(Matrix matrix) {
        return new Colorimetry(range, matrix, transfer, primaries);
    }

    /** The text in caps. */
    @Override
    @SuppressWarnings("EnumOrdinal") // The ordinals are the published numbers.
    public String toString() {
        for (Map.Entry<String, Colorimetry> named : NAMED.entrySet()) {
            Colorimetry other = named.getValue();
            if (range == other.range
                    && matrix == other.matrix
                    && transfer == other.transfer
                    && primaries == other.primaries) {
                return named.getKey();
            }
        }
        return range.ordinal() + ":" + matrix.ordinal() + ":" + transfer.ordinal() + ":" + primaries.ordinal();
    }

    private static <E> E part(E[] choices, String number) {
        return choices[Integer.parseInt(number)];
    }

    private static IllegalArgumentException unreadable(String text, @Nullable Throwable cause) {
        return new IllegalArgumentException(
                "'" + text + "' is no colorimetry; use one of " + String.join(", ", new TreeSet<>(NAMED.keySet()))
                        + ", or the numbers range:matrix:transfer:primaries",
                cause);
    }
}
