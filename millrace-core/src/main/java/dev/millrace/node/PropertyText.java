package dev.millrace.node;

import dev.millrace.caps.Fraction;
import dev.millrace.internal.text.Suggestions;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Map;

/** Reads property values as launch lines write them, the same in every locale. */
final class PropertyText {
    private PropertyText() {}

    static boolean parseBoolean(String text) {
        return switch (text.strip().toLowerCase(Locale.ROOT)) {
            case "true", "yes", "t", "1" -> true;
            case "false", "no", "f", "0" -> false;
            default -> throw new IllegalArgumentException("\"" + text + "\" is not true or false");
        };
    }

    static int parseInt(String text) {
        long value = text.equalsIgnoreCase("max")
                ? Integer.MAX_VALUE
                : text.equalsIgnoreCase("min") ? Integer.MIN_VALUE : parseLong(text);
        if (value != (int) value) {
            throw new IllegalArgumentException(text + " is too large; the limit is " + Integer.MAX_VALUE);
        }
        return (int) value;
    }

    static long parseLong(String text) {
        try {
            return switch (text.strip().toLowerCase(Locale.ROOT)) {
                case "max" -> Long.MAX_VALUE;
                case "min" -> Long.MIN_VALUE;
                // How GStreamer prints "no time".
                case "18446744073709551615" -> -1;
                default -> Long.decode(text.strip());
            };
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException("\"" + text + "\" is not a whole number that fits in 64 bits", e);
        }
    }

    static double parseDouble(String text) {
        // Reading takes time as the square of the digits, and the exact value of a double has fewer than this.
        if (text.length() > 1100) {
            throw new IllegalArgumentException("a number cannot have " + text.length() + " characters; round it");
        }
        try {
            return new BigDecimal(text.strip()).doubleValue();
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException("\"" + text + "\" is not a number; write one like 0.5", e);
        }
    }

    static Fraction parseFraction(String text) {
        String[] terms = text.split("/", 2);
        return new Fraction(parseInt(terms[0]), terms.length == 1 ? 1 : parseInt(terms[1]));
    }

    /** Drops an address's user and password, even one with a slash in it, and hides those that cameras put in the path. */
    static String withoutCredentials(String text) {
        if (!text.contains("://")) {
            return text;
        }
        return text.replaceAll("(?<=://)(?:[^/]*@|[^/:]*:(?!\\d*(?:/|$)).*@)", "")
                .replaceAll("(?i)(?<=[?&/_](?:password|passwd|pass|pwd|token)=)[^&_]+", "***");
    }

    static String nick(Enum<?> constant) {
        return constant instanceof Property.Choice choice ? choice.nick() : usualNick(constant);
    }

    static String usualNick(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    @SuppressWarnings("EnumOrdinal") // Launch lines may number an enum's values.
    static <E extends Enum<E>> E parseEnum(String text, Map<String, E> choices) {
        for (Map.Entry<String, E> entry : choices.entrySet()) {
            E constant = entry.getValue();
            int number = constant instanceof Property.Choice choice ? choice.number() : constant.ordinal();
            if (entry.getKey().replace('_', '-').equalsIgnoreCase(text.replace('_', '-'))
                    || text.equals(Integer.toString(number))) {
                return constant;
            }
        }
        throw new IllegalArgumentException("\"" + text + "\" is not one of " + String.join(", ", choices.keySet())
                + Suggestions.didYouMean(text, choices.keySet()));
    }
}
