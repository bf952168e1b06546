package dev.millrace.caps;

/**
 * Flags of which only some are decided. Two sets intersect when they agree wherever both have decided.
 *
 * @param flags the values of the decided flags
 * @param mask which flags are decided
 */
public record FlagSet(int flags, int mask) {
    /** Flags outside the mask are dropped. */
    public FlagSet {
        flags &= mask;
    }
}
