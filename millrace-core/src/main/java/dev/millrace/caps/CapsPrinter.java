package dev.millrace.caps;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;

/** Writes structures and values as GStreamer does. */
final class CapsPrinter {
    private static final MathContext ROUND_TRIP = new MathContext(17, RoundingMode.HALF_EVEN);

    private CapsPrinter() {}

    static String structure(Structure structure) {
        StringBuilder text = new StringBuilder(structure.name());
        if (!structure.features().equals(CapsFeatures.SYSTEM_MEMORY)) {
            text.append('(').append(structure.features()).append(')');
        }
        structure
                .fields()
                .forEach((field, value) -> text.append(", ")
                        .append(field)
                        .append('=')
                        .append(type(value))
                        .append(value(value)));
        return text.toString();
    }

    static String value(Object value) {
        return value(value, false);
    }

    private static String type(Object value) {
        return "(" + ValueType.of(value).label() + ")";
    }

    private static String value(Object value, boolean inner) {
        return switch (value) {
            case ValueList list -> "{ " + items(list.values(), inner) + " }";
            case ValueArray array -> "< " + items(array.values(), inner) + " >";
            case IntRange r -> range(r.min(), r.max(), r.step());
            case LongRange r -> range(r.min(), r.max(), r.step());
            case DoubleRange r -> range(r.min(), r.max(), 1);
            case FractionRange r -> range(r.min(), r.max(), 1);
            case Double number -> decimal(number);
            case Float number -> decimal(number);
            case Unsigned number -> Long.toUnsignedString(number.value());
            case Bitmask mask -> "0x" + HexFormat.of().toHexDigits(mask.bits());
            case FlagSet set ->
                HexFormat.of().toHexDigits(set.flags()) + ":" + HexFormat.of().toHexDigits(set.mask());
            case Bytes bytes -> bytes.size() == 0 ? "\"\"" : bytes.toString();
            case Structure structure -> "[" + structure + ";]";
            case Caps caps -> "[" + caps + "]";
            case String string -> CapsParser.isWord(string) ? string : quoted(string);
            default -> value.toString();
        };
    }

    private static String items(List<Object> values, boolean withTypes) {
        StringJoiner text = new StringJoiner(", ");
        for (Object value : values) {
            text.add((withTypes ? ownType(value) : "") + value(value, true));
        }
        return text.toString();
    }

    /** Items of an inner collection state their own type, which for a range or a collection is not its items'. */
    private static String ownType(Object value) {
        return switch (value) {
            case ValueList _ -> "(list)";
            case ValueArray _ -> "(array)";
            case IntRange _ -> "(GstIntRange)";
            default -> type(value);
        };
    }

    private static String range(Object min, Object max, long step) {
        return "[ " + value(min) + ", " + value(max) + (step == 1 ? "" : ", " + step) + " ]";
    }

    /** C's {@code %.17g}. */
    private static String decimal(double value) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
        } else if (value == 0) {
            return 1 / value < 0 ? "-0" : "0";
        }
        BigDecimal rounded = new BigDecimal(value).round(ROUND_TRIP).stripTrailingZeros();
        int exponent = rounded.precision() - rounded.scale() - 1;
        if (exponent >= -4 && exponent < 17) {
            return rounded.toPlainString();
        }
        return rounded.movePointLeft(exponent).stripTrailingZeros().toPlainString()
                + String.format(Locale.ROOT, "e%+03d", exponent);
    }

    private static String quoted(String string) {
        StringBuilder text = new StringBuilder("\"");
        for (byte b : string.getBytes(StandardCharsets.UTF_8)) {
            if (b < ' ' || b == 127) {
                text.append(String.format(Locale.ROOT, "\\%03o", b & 0xff));
            } else {
                text.append(CapsParser.isWordCharacter(b) ? "" : "\\").append((char) b);
            }
        }
        return text.append('"').toString();
    }
}
