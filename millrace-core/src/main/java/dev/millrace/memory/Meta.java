package dev.millrace.memory;

/** Typed, immutable information attached to a {@link Buffer}. Implement it, usually with a record, to add your own. */
public interface Meta {
    /** True if this describes the layout of the bytes, so that it is wrong for a region or for converted data. */
    default boolean describesMemory() {
        return false;
    }
}
