package dev.millrace.internal.waits;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * A cache line of nothing before a subclass's fields, so that what one thread writes for every buffer does not share a
 * line with what another reads. The last subclass adds the same after them.
 */
@SuppressWarnings("UnusedVariable")
public abstract class Padded {
    // Fills the gap behind the object's header, into which the JVM would move a subclass's field.
    private int gap;
    private long p0, p1, p2, p3, p4, p5, p6, p7;

    protected Padded() {}

    /** A handle on a field of the caller's own class. */
    public static VarHandle field(MethodHandles.Lookup lookup, String name, Class<?> type) {
        try {
            return lookup.findVarHandle(lookup.lookupClass(), name, type);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(name, e);
        }
    }
}
