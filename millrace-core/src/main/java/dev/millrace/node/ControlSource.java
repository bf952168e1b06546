package dev.millrace.node;

import java.util.OptionalDouble;

/** Gives a property's value over time, in the property's own units. Called on streaming threads. */
@FunctionalInterface
public interface ControlSource {
    /** The value at a stream time in nanoseconds, or empty to leave the property as it is. */
    OptionalDouble valueAt(long streamTime);
}
