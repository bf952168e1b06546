package dev.millrace.caps;

import java.math.BigInteger;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The types of the text form: their names, and how a bare word is read as each. */
enum ValueType {
    INT("int", "i", "gint"),
    LONG("gint64"),
    UINT("uint", "u", "guint"),
    ULONG("guint64"),
    DOUBLE("double", "d", "gdouble"),
    FLOAT("float", "f", "gfloat"),
    BOOLEAN("boolean", "bool", "b", "gboolean"),
    FRACTION("fraction", "GstFraction"),
    STRING("string", "str", "s", "gchararray"),
    BUFFER("buffer", "GstBuffer"),
    BITMASK("bitmask", "GstBitmask"),
    FLAGSET("flagset", "GstFlagSet"),
    CAPS("GstCaps", "caps"),
    STRUCTURE("structure", "GstStructure");

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<String> names;

    ValueType(String... names) {
        this.names = List.of(names);
    }

    static @Nullable ValueType named(String name) {
        for (ValueType type : values()) {
            if (type.names.contains(name)) {
                return type;
            }
        }
        return null;
    }

    static List<String> labels() {
        return Stream.of(values()).map(ValueType::label).toList();
    }

    String label() {
        return names.getFirst();
    }

    /** The type under which a value prints: for a collection, that of its first item. */
    static ValueType of(Object value) {
        return switch (value) {
            case ValueList list ->
                list.values().isEmpty() ? INT : of(list.values().getFirst());
            case ValueArray array ->
                array.values().isEmpty() ? INT : of(array.values().getFirst());
            case Integer _, IntRange _ -> INT;
            case Long _, LongRange _ -> LONG;
            case Unsigned unsigned -> unsigned.wide() ? ULONG : UINT;
            case Double _, DoubleRange _ -> DOUBLE;
            case Float _ -> FLOAT;
            case Boolean _ -> BOOLEAN;
            case Fraction _, FractionRange _ -> FRACTION;
            case Bytes _ -> BUFFER;
            case Bitmask _ -> BITMASK;
            case FlagSet _ -> FLAGSET;
            case Caps _ -> CAPS;
            case Structure _ -> STRUCTURE;
            default -> STRING;
        };
    }

    /** Reads a word that has no stated type as the first type that fits. */
    static Object guess(String word) {
        BigInteger integer = integer(word);
        if (integer != null && integer.bitLength() == 32 && integer.signum() > 0) {
            throw new IllegalArgumentException(word + " is too large for an int; write (gint64)" + word);
        }
        boolean numeric = "+-.0123456789".indexOf(word.charAt(0)) >= 0;
        for (ValueType type : numeric ? List.of(INT, DOUBLE, FRACTION, FLAGSET) : List.of(INT, BOOLEAN, FLAGSET)) {
            Object value = type.read(word);
            if (value != null) {
                return value;
            }
        }
        return word;
    }

    /** The word as this type, or null. */
    @Nullable
    Object read(String word) {
        String lower = word.toLowerCase(Locale.ROOT);
        return switch (this) {
            case INT -> signed(lower, 32) instanceof BigInteger n ? n.intValue() : null;
            case LONG -> signed(lower, 64) instanceof BigInteger n ? n.longValue() : null;
            case UINT -> unsigned(lower, 32);
            case ULONG -> unsigned(lower, 64);
            case DOUBLE -> decimal(lower, Double.MAX_VALUE);
            case FLOAT -> decimal(lower, Float.MAX_VALUE) instanceof Double d ? d.floatValue() : null;
            case BOOLEAN ->
                switch (lower) {
                    case "true", "yes", "t", "1" -> true;
                    case "false", "no", "f", "0" -> false;
                    default -> null;
                };
            case FRACTION -> fraction(lower);
            case STRING -> word;
            case BUFFER ->
                word.length() % 2 == 0 && isDigits(word + "0", 16)
                        ? Bytes.of(HexFormat.of().parseHex(word))
                        : null;
            case BITMASK -> {
                String digits = lower.startsWith("0x") ? lower.substring(2) : lower;
                yield digits.length() <= 16 && isDigits(digits, 16)
                        ? new Bitmask(Long.parseUnsignedLong(digits, 16))
                        : null;
            }
            case FLAGSET -> flagSet(word);
            case CAPS, STRUCTURE -> null;
        };
    }

    private static @Nullable BigInteger signed(String word, int bits) {
        BigInteger limit = BigInteger.ONE.shiftLeft(bits - 1);
        BigInteger value = switch (word) {
            case "min" -> limit.negate();
            case "max" -> limit.subtract(BigInteger.ONE);
            case "little_endian" -> BigInteger.valueOf(1234);
            case "big_endian" -> BigInteger.valueOf(4321);
            default -> integer(word);
        };
        return value != null && value.bitLength() < bits ? value : null;
    }

    private static @Nullable Unsigned unsigned(String word, int bits) {
        BigInteger value = word.equals("max") ? BigInteger.ONE.shiftLeft(bits).subtract(BigInteger.ONE) : integer(word);
        return value != null && value.signum() >= 0 && value.bitLength() <= bits
                ? new Unsigned(value.longValue(), bits == 64)
                : null;
    }

    /** Decimal, {@code 0x} hexadecimal or {@code 0} octal, as in C. */
    private static @Nullable BigInteger integer(String word) {
        boolean negative = word.startsWith("-");
        String digits = negative || word.startsWith("+") ? word.substring(1) : word;
        int radix = digits.startsWith("0x") || digits.startsWith("0X") ? 16 : digits.startsWith("0") ? 8 : 10;
        digits = radix == 16 ? digits.substring(2) : digits;
        if (digits.length() > 40 || !isDigits(digits, radix)) {
            return null;
        }
        BigInteger value = new BigInteger(digits, radix);
        return negative ? value.negate() : value;
    }

    private static @Nullable Double decimal(String word, double max) {
        return switch (word) {
            case "min" -> -max;
            case "max" -> max;
            case "inf" -> Double.POSITIVE_INFINITY;
            case "-inf" -> Double.NEGATIVE_INFINITY;
            case "nan" -> Double.NaN;
            default -> digitsAsDecimal(word);
        };
    }

    private static @Nullable Double digitsAsDecimal(String word) {
        if (word.isEmpty() || "0123456789.".indexOf(word.charAt(word.length() - 1)) < 0 || word.indexOf('/') >= 0) {
            return null;
        }
        try {
            return Double.valueOf(word);
        } catch (NumberFormatException e) {
            return null;
        }
    }

    private static @Nullable Fraction fraction(String word) {
        int slash = word.indexOf('/');
        Integer numerator = term(slash < 0 ? word : word.substring(0, slash));
        Integer denominator = slash < 0 ? Integer.valueOf(1) : term(word.substring(slash + 1));
        return numerator == null || denominator == null || denominator == 0
                ? null
                : new Fraction(numerator, denominator);
    }

    private static @Nullable Integer term(String word) {
        try {
            return word.equals("max")
                    ? Integer.MAX_VALUE
                    : word.equals("min") ? -Integer.MAX_VALUE : Integer.parseInt(word);
        } catch (NumberFormatException e) {
            return null;
        }
    }

    private static @Nullable FlagSet flagSet(String word) {
        int colon = word.indexOf(':');
        if (colon < 1 || colon > 8 || word.length() - colon > 9) {
            return null;
        }
        String flags = word.substring(0, colon);
        String mask = word.substring(colon + 1);
        return isDigits(flags, 16) && isDigits(mask, 16)
                ? new FlagSet(Integer.parseUnsignedInt(flags, 16), Integer.parseUnsignedInt(mask, 16))
                : null;
    }

    private static boolean isDigits(String text, int radix) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) > 'z' || Character.digit(text.charAt(i), radix) < 0) {
                return false;
            }
        }
        return !text.isEmpty();
    }
}
