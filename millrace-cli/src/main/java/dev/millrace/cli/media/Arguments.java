package dev.millrace.cli.media;

import dev.millrace.cli.support.ByteCounts;
import dev.millrace.cli.support.Inputs;
import dev.millrace.media.Media;
import java.math.BigDecimal;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads the values that the media commands take. */
final class Arguments {
    private Arguments() {}

    static Media media(String input) {
        if (!Inputs.isAddress(input)) {
            return Media.of(Path.of(input));
        }
        try {
            return Media.of(new URI(input.replace(" ", "%20")));
        } catch (java.net.URISyntaxException e) {
            // Its own message repeats the address, which may hold a password.
            throw new IllegalArgumentException(
                    "the input is not a valid address: " + e.getReason().toLowerCase(Locale.ROOT));
        }
    }

    /** Reads {@code 1.2}, {@code 1:02.5}, {@code 00:01:02.5}, {@code 500ms}, {@code 2s}, {@code 5m} or {@code 1h}. */
    static final class Time implements ITypeConverter<Duration> {
        private static final String NUMBER = "(\\d{1,9}(?:\\.\\d{0,30})?|\\.\\d{1,30})";
        private static final Pattern WITH_UNIT = Pattern.compile(NUMBER + "(ms|s|m|min|h|)");
        private static final Pattern CLOCK =
                Pattern.compile("(?:(\\d{1,5}):(?=[0-5]?\\d:))?(\\d{1,6}):([0-5]?\\d(?:\\.\\d{0,30})?)");

        @Override
        public Duration convert(String text) {
            Matcher plain = WITH_UNIT.matcher(text.strip());
            Matcher clock = CLOCK.matcher(text.strip());
            if (plain.matches()) {
                return times(
                        plain.group(1),
                        switch (plain.group(2)) {
                            case "ms" -> Duration.ofMillis(1);
                            case "m", "min" -> Duration.ofMinutes(1);
                            case "h" -> Duration.ofHours(1);
                            default -> Duration.ofSeconds(1);
                        });
            } else if (clock.matches()) {
                return times(clock.group(3), Duration.ofSeconds(1))
                        .plusMinutes(Long.parseLong(clock.group(2)))
                        .plusHours(clock.group(1) == null ? 0 : Long.parseLong(clock.group(1)));
            }
            throw new TypeConversionException(
                    "\"" + text + "\" is not a time; write one like 1.2, 00:01:02.5 or 500ms");
        }

        private static Duration times(String number, Duration unit) {
            BigDecimal seconds = new BigDecimal(number).multiply(BigDecimal.valueOf(unit.toMillis(), 3));
            return Duration.ofSeconds(
                    seconds.longValue(),
                    seconds.remainder(BigDecimal.ONE).movePointRight(9).longValue());
        }
    }

    /**
     * The size of pictures.
     *
     * @param width in pixels, or 0 to follow from the height
     * @param height in pixels, or 0 to follow from the width
     */
    record Size(int width, int height) {
        static final Size ORIGINAL = new Size(0, 0);
    }

    /** Reads {@code 640x360}, {@code 640x} or {@code x360}. */
    static final class SizeReader implements ITypeConverter<Size> {
        @Override
        public Size convert(String text) {
            Matcher sides =
                    Pattern.compile("([1-9]\\d{0,8})?[xX]([1-9]\\d{0,8})?").matcher(text.strip());
            if (!sides.matches() || sides.group().length() == 1) {
                throw new TypeConversionException(
                        "\"" + text + "\" is not a size; write one like 640x360, or 640x to keep the shape");
            }
            return new Size(side(sides.group(1)), side(sides.group(2)));
        }

        private static int side(@Nullable String digits) {
            return digits == null ? 0 : Integer.parseInt(digits);
        }
    }

    /** Reads {@code 64M} and the like. */
    static final class ByteCount implements ITypeConverter<Long> {
        @Override
        public Long convert(String text) {
            try {
                return ByteCounts.parse(text);
            } catch (IllegalArgumentException e) {
                throw new TypeConversionException(String.valueOf(e.getMessage()));
            }
        }
    }
}
