package dev.millrace.query;

import dev.millrace.caps.Caps;

/**
 * Asks which caps a pad can take or make. The answer lies within the filter and the pad's template.
 *
 * @param filter the caps of interest in order of preference, or {@code Caps.ANY}
 */
public record CapsQuery(Caps filter) implements Query<Caps> {
    @Override
    public Caps combine(Caps first, Caps second) {
        return first.intersect(second);
    }
}
