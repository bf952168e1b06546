package dev.millrace.query;

import dev.millrace.caps.Caps;

/**
 * Asks whether a pad takes these caps now.
 *
 * @param caps fixed caps
 */
public record AcceptCapsQuery(Caps caps) implements Query<Boolean> {
    @Override
    public Boolean combine(Boolean first, Boolean second) {
        return first && second;
    }
}
