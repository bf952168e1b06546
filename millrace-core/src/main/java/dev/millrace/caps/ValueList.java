package dev.millrace.caps;

import java.util.List;

/**
 * A choice of values, the preferred one first; {@code { a, b }} in text.
 *
 * @param values the alternatives
 */
public record ValueList(List<Object> values) {
    /** Copies the list. Each item must be a value that a {@link Structure} can hold. */
    public ValueList {
        values = List.copyOf(values);
        values.forEach(Values::check);
    }

    /** These alternatives, the preferred first. */
    public static ValueList of(Object... values) {
        return new ValueList(List.of(values));
    }
}
