package dev.millrace.message;

import dev.millrace.node.Node;

/**
 * A buffer was dropped because it was late.
 *
 * @param source who posted it
 * @param runningTime the buffer's running time
 * @param jitter how late it was
 * @param processed how many buffers were handled so far
 * @param dropped how many were dropped so far
 */
public record QosMessage(Node source, long runningTime, long jitter, long processed, long dropped) implements Message {}
