package dev.millrace.video;

import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * What the numbers in a frame mean. Immutable. The ordinal of each part is its number in the text form
 * {@code range:matrix:transfer:primaries}.
 *
 * @param range the code values of black and white
 * @param matrix how Y, U and V derive from R, G and B
 * @param transfer how R, G and B derive from light
 * @param primaries which red, green and blue are meant
 */
public record Colorimetry(Range range, Matrix matrix, Transfer transfer, Primaries primaries) {
    /** Standard-definition video, {@code bt601} in caps. */
    public static final Colorimetry BT601 =
            new Colorimetry(Range.LIMITED, Matrix.BT601, Transfer.BT601, Primaries.SMPTE170M);
    /** High-definition video, {@code bt709} in caps. */
    public static final Colorimetry BT709 =
            new Colorimetry(Range.LIMITED, Matrix.BT709, Transfer.BT709, Primaries.BT709);
    /** Ultra-high-definition video with a standard dynamic range, {@code bt2020} in caps. */
    public static final Colorimetry BT2020 =
            new Colorimetry(Range.LIMITED, Matrix.BT2020, Transfer.BT2020_12, Primaries.BT2020);
    /** The RGB of screens and image files, {@code sRGB} in caps. */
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
        /** Not stated. */
        UNKNOWN,
        /** Every code value is used. */
        FULL,
        /** Room is left below black and above white. */
        LIMITED
    }

    /** The weights of red and blue in luma. */
    public enum Matrix {
        /** Not stated. */
        UNKNOWN(0, 0),
        /** None: the components are R, G and B. */
        RGB(0, 0),
        /** That of the 1953 rules for NTSC. */
        FCC(0.30, 0.11),
        /** ITU-R BT.709, for high definition. */
        BT709(0.2126, 0.0722),
        /** ITU-R BT.601, for standard definition and JPEG. */
        BT601(0.299, 0.114),
        /** SMPTE 240M, for early high definition. */
        SMPTE240M(0.212, 0.087),
        /** ITU-R BT.2020, with non-constant luminance. */
        BT2020(0.2627, 0.0593);

        private final double kr;
        private final double kb;

        Matrix(double kr, double kb) {
            this.kr = kr;
            this.kb = kb;
        }

        /** The weight of red; 0 for {@link #RGB} and {@link #UNKNOWN}. */
        public double kr() {
            return kr;
        }

        /** The weight of blue; 0 for {@link #RGB} and {@link #UNKNOWN}. */
        public double kb() {
            return kb;
        }
    }

    /** Transfer functions. */
    public enum Transfer {
        /** Not stated. */
        UNKNOWN,
        /** Linear light. */
        GAMMA10,
        /** A power of 1.8. */
        GAMMA18,
        /** A power of 2. */
        GAMMA20,
        /** A power of 2.2. */
        GAMMA22,
        /** The curve of ITU-R BT.709. */
        BT709,
        /** The curve of SMPTE 240M. */
        SMPTE240M,
        /** The curve of sRGB. */
        SRGB,
        /** A power of 2.8. */
        GAMMA28,
        /** Logarithmic over a range of 100 to 1. */
        LOG100,
        /** Logarithmic over a range of 316 to 1. */
        LOG316,
        /** The curve of ITU-R BT.2020 for 12 bits. */
        BT2020_12,
        /** The power of Adobe RGB, close to 2.2. */
        ADOBERGB,
        /** The curve of ITU-R BT.2020 for 10 bits, equal to {@link #BT709}. */
        BT2020_10,
        /** The perceptual quantiser (PQ) of high dynamic range. */
        SMPTE2084,
        /** Hybrid log-gamma (HLG). */
        ARIB_STD_B67,
        /** The curve of ITU-R BT.601, equal to {@link #BT709}. */
        BT601
    }

    /** Sets of primary colours, each with its white. */
    public enum Primaries {
        /** Not stated. */
        UNKNOWN,
        /** Those of high definition and sRGB. */
        BT709,
        /** Those of the original NTSC. */
        BT470M,
        /** Those of PAL and SECAM. */
        BT470BG,
        /** Those of today's NTSC. */
        SMPTE170M,
        /** The same as {@link #SMPTE170M}. */
        SMPTE240M,
        /** Those of colour film, under illuminant C. */
        FILM,
        /** The wide gamut of ultra-high definition. */
        BT2020,
        /** Those of Adobe RGB. */
        ADOBERGB,
        /** The axes of CIE XYZ. */
        SMPTEST428,
        /** DCI-P3, with the white of cinemas. */
        SMPTERP431,
        /** Display P3, with the white D65. */
        SMPTEEG432,
        /** Those of EBU Tech 3213 studio monitors. */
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

    /** The same with other code values for black and white. */
    public Colorimetry withRange(Range range) {
        return new Colorimetry(range, matrix, transfer, primaries);
    }

    /** The same with other weights in luma. */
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
