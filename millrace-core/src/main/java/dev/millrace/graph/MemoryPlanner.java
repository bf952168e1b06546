package dev.millrace.graph;

/**
 * What an element tells the memory plan, in {@link Element#planMemory}. Declare the worst case for the caps that are
 * negotiated now, and nothing for what is not negotiated yet. An element that only passes buffers on declares nothing.
 * Valid only during that call.
 */
public sealed interface MemoryPlanner permits MemoryDeclaration {
    /**
     * The element makes the buffers that leave by {@code pad}, each of at most {@code size} bytes, and has up to
     * {@code buffers} of them in hand, counting the one it is pushing.
     */
    void produces(SrcPad pad, int buffers, long size, String reason);

    /** Like {@link #produces}, when the size is only an estimate, as for compressed data. */
    void producesAbout(SrcPad pad, int buffers, long size, String reason);

    /** Like {@link #produces}, for buffers from a pool that the element keeps no reference to. */
    void pools(SrcPad pad, int buffers, long size);

    /** Each buffer that comes in by {@code pad} leaves by all outputs, as in a tee. */
    void shares(SinkPad pad);

    /** The element keeps up to this many of the buffers that came in by {@code pad} after the push has returned. */
    void holds(SinkPad pad, int buffers, String reason);

    /**
     * Like {@link #holds}, for a queue that keeps the newest buffers and can make do with {@code fewest} under a
     * budget. Beyond those it must take their bytes from {@link Element#slack()}.
     */
    void queues(SinkPad pad, int fewest, long most, String reason);

    /** Buffers for the element's own use, which never leave it. */
    void uses(int buffers, long size, String reason);

    /** Memory outside the ledger, such as a native library's, that can only be estimated. */
    void estimates(long bytes, String reason);

    /** The element has no bound; {@code property} is the one that would give it one. */
    void unbounded(String property);

    /** The most bytes in one buffer that comes in by {@code pad}, or 0 if unknown. */
    long bufferSize(SinkPad pad);

    /** Whether the buffers that come in by {@code pad} may have other owners, so that changing one copies it. */
    boolean isShared(SinkPad pad);
}
