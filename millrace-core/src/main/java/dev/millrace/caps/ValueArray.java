package dev.millrace.caps;

import java.util.List;

/**
 * An ordered series that counts as one value; {@code < a, b >} in text.
 *
 * @param values the items
 */
public record ValueArray(List<Object> values) {
    /** Copies the list. Each item must be a value that a {@link Structure} can hold. */
    public ValueArray {
        values = List.copyOf(values);
        values.forEach(Values::check);
    }

    /** These items, in this order. */
    public static ValueArray of(Object... values) {
        return new ValueArray(List.of(values));
    }
}
