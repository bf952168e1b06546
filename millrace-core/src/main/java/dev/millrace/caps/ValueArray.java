package dev.millrace.caps;

import java.util.List;

/**
 * An ordered series that counts as one value; {@code < a, b >} in text.
 *
 * @param values the items
 */
public record ValueArray(List<Object> values) {
    public ValueArray {
        values = List.copyOf(values);
        values.forEach(Values::check);
    }

    public static ValueArray of(Object... values) {
        return new ValueArray(List.of(values));
    }
}
