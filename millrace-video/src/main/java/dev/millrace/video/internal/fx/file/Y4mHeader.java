package dev.millrace.video.internal.fx.file;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Fraction;
import dev.millrace.caps.Structure;
import dev.millrace.registry.TypeFinder;
import dev.millrace.video.ChromaSite;
import dev.millrace.video.Colorimetry;
import dev.millrace.video.VideoFormat;
import dev.millrace.video.VideoInfo;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The first line of a YUV4MPEG2 file, to and from caps. */
public final class Y4mHeader {
    static final String MAGIC = "YUV4MPEG2";
    static final String FRAME = "FRAME";

    private Y4mHeader() {}

    /** The values of the C parameter. Of those for one format, the first that suits the chroma site is written. */
    private enum Sampling {
        C420MPEG2(VideoFormat.I420, ChromaSite.MPEG2),
        C420PALDV(VideoFormat.I420, ChromaSite.DV),
        C420(VideoFormat.I420, null),
        C420JPEG(VideoFormat.I420, ChromaSite.JPEG),
        C422(VideoFormat.Y42B, null),
        C444(VideoFormat.Y444, null),
        C420P10(VideoFormat.I420_10LE, null),
        C422P10(VideoFormat.I422_10LE, null),
        C444P10(VideoFormat.Y444_10LE, null),
        CMONO(VideoFormat.GRAY8, null),
        CMONO16(VideoFormat.GRAY16_LE, null);

        private final VideoFormat format;
        private final @Nullable ChromaSite site;

        Sampling(VideoFormat format, @Nullable ChromaSite site) {
            this.format = format;
            this.site = site;
        }

        String tag() {
            return name().substring(1).toLowerCase(Locale.ROOT);
        }
    }

    /** Recognises the format by its first bytes. */
    public static Optional<TypeFinder.Match> find(byte[] head) {
        return new String(head, 0, Math.min(head.length, MAGIC.length() + 1), StandardCharsets.ISO_8859_1)
                        .equals(MAGIC + " ")
                ? Optional.of(new TypeFinder.Match(fileCaps(), 100))
                : Optional.empty();
    }

    static Caps fileCaps() {
        return Caps.of(Structure.of("application/x-yuv4mpeg").with("y4mversion", 2));
    }

    static Caps frameCaps() {
        return VideoInfo.templateCaps(Arrays.stream(Sampling.values())
                .map(sampling -> sampling.format)
                .distinct()
                .toArray(VideoFormat[]::new));
    }

    /**
     * Reads the parameters that follow the magic word.
     *
     * @throws IllegalArgumentException saying what is wrong with them
     */
    static Caps parse(String parameters) {
        Map<String, String> values = new HashMap<>();
        for (String word : parameters.strip().split("\\s+", -1)) {
            int keyLength = Math.min(word.length(), word.startsWith("X") ? word.indexOf('=') + 1 : 1);
            values.put(word.substring(0, keyLength), word.substring(keyLength));
        }
        Sampling sampling = sampling(values.getOrDefault("C", values.getOrDefault("XYSCSS=", "420jpeg")));
        VideoInfo info = VideoInfo.of(sampling.format, size(values.get("W"), "width"), size(values.get("H"), "height"))
                .withFrameRate(ratio(values.get("F"), "frame rate", new Fraction(25, 1)))
                .withPixelAspectRatio(ratio(values.get("A"), "pixel aspect ratio", Fraction.ONE));
        if (sampling.site != null) {
            info = info.withChromaSite(sampling.site);
        }
        info = info.withColorimetry(info.colorimetry()
                .withRange(
                        switch (values.getOrDefault("XCOLORRANGE=", "").toUpperCase(Locale.ROOT)) {
                            case "FULL" -> Colorimetry.Range.FULL;
                            case "LIMITED" -> Colorimetry.Range.LIMITED;
                            default -> info.colorimetry().range();
                        }));
        return switch (values.getOrDefault("I", "p")) {
            case "t" -> info.withInterlaced(true).toCaps().with("field-order", "top-field-first");
            case "b" -> info.withInterlaced(true).toCaps().with("field-order", "bottom-field-first");
            case "m" -> info.toCaps().with("interlace-mode", "mixed");
            default -> info.toCaps();
        };
    }

    private static Sampling sampling(String tag) {
        List<Sampling> all = List.of(Sampling.values());
        return all.stream()
                .filter(sampling -> sampling.tag().equalsIgnoreCase(tag))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "its colour space " + quote(tag) + " is not supported; save it as one of "
                                + all.stream().map(Sampling::tag).collect(Collectors.joining(", "))));
    }

    private static int size(@Nullable String text, String what) {
        if (text == null || !text.matches("\\d{1,9}")) {
            throw new IllegalArgumentException(
                    text == null
                            ? "its header gives no " + what
                            : "its " + what + " " + quote(text) + " is not a number from 1 to "
                                    + VideoInfo.MAX_DIMENSION);
        }
        return Integer.parseInt(text);
    }

    /** A zero on either side stands for "unknown". */
    private static Fraction ratio(@Nullable String text, String what, Fraction unknown) {
        if (text == null) {
            return unknown;
        } else if (!text.matches("\\d{1,18}(:\\d{1,18})?")) {
            throw new IllegalArgumentException(
                    "its " + what + " " + quote(text) + " is not a ratio such as 30000:1001");
        }
        String[] terms = text.split(":", -1);
        long numerator = Long.parseLong(terms[0]);
        long denominator = terms.length == 1 ? 1 : Long.parseLong(terms[1]);
        return numerator == 0 || denominator == 0 ? unknown : Fraction.of(numerator, denominator);
    }

    private static String quote(String text) {
        return "\"" + text.substring(0, Math.min(text.length(), 24)).replaceAll("[^ -~]", "?") + "\"";
    }

    /** The whole line, with its line feed. */
    static String format(Caps caps) {
        VideoInfo info = VideoInfo.fromCaps(caps);
        ChromaSite site = info.chromaSite() == ChromaSite.COSITED ? ChromaSite.DV : info.chromaSite();
        Sampling sampling = Arrays.stream(Sampling.values())
                .filter(each -> each.format == info.format() && (each.site == null || each.site == site))
                .findFirst()
                .orElseThrow();
        boolean bottomFirst =
                caps.structure(0).getString("field-order").orElse("").equals("bottom-field-first");
        Colorimetry.Range range = info.colorimetry().range();
        return MAGIC + " C" + sampling.tag() + " W" + info.width() + " H" + info.height()
                + " I" + (!info.isInterlaced() ? "p" : bottomFirst ? "b" : "t")
                + " F" + ratio(info.frameRate()) + " A" + ratio(info.pixelAspectRatio())
                + (range == Colorimetry.Range.FULL || info.format().isGray() ? " XCOLORRANGE=" + range.name() : "")
                + "\n";
    }

    private static String ratio(Fraction fraction) {
        return fraction.numerator() == 0 ? "0:0" : fraction.numerator() + ":" + fraction.denominator();
    }
}
