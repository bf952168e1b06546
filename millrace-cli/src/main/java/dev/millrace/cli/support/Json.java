package dev.millrace.cli.support;

import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Writes maps, lists, strings, numbers, booleans and null as indented JSON. */
public final class Json {
    private Json() {}

    /** An object from names and values in turn, in that order. */
    public static Map<String, @Nullable Object> object(@Nullable Object... namesAndValues) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        for (int i = 0; i < namesAndValues.length; i += 2) {
            fields.put(String.valueOf(namesAndValues[i]), namesAndValues[i + 1]);
        }
        return fields;
    }

    /** Anything of another type is written as its string. */
    public static String write(@Nullable Object value) {
        return write(value, "\n");
    }

    private static String write(@Nullable Object value, String newLine) {
        String inner = newLine + "  ";
        if (value instanceof Map<?, ?> fields) {
            StringJoiner text = new StringJoiner("," + inner, "{" + inner, newLine + "}").setEmptyValue("{}");
            fields.forEach((name, field) -> text.add(quote(String.valueOf(name)) + ": " + write(field, inner)));
            return text.toString();
        } else if (value instanceof List<?> items) {
            StringJoiner text = new StringJoiner("," + inner, "[" + inner, newLine + "]").setEmptyValue("[]");
            items.forEach(item -> text.add(write(item, inner)));
            return text.toString();
        } else if (value instanceof Number number) {
            return Double.isFinite(number.doubleValue()) ? number.toString() : "null";
        }
        return value == null || value instanceof Boolean ? String.valueOf(value) : quote(value.toString());
    }

    private static String quote(String text) {
        StringBuilder quoted = new StringBuilder("\"");
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            quoted.append(
                    c == '"' || c == '\\'
                            ? "\\" + c
                            : c < ' ' ? "\\u" + HexFormat.of().toHexDigits(c) : String.valueOf(c));
        }
        return quoted.append('"').toString();
    }
}
