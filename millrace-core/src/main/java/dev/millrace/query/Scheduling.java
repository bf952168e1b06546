package dev.millrace.query;

/**
 * The answer to a {@link SchedulingQuery}. Pushing is always possible.
 *
 * @param pull whether ranges of bytes can be pulled
 * @param seekable whether they can be had in any order
 * @param minSize the smallest useful range
 * @param maxSize the largest range, or -1 for any
 * @param alignment what offsets should be multiples of
 */
public record Scheduling(boolean pull, boolean seekable, int minSize, int maxSize, int alignment) {
    /** Data that is only pushed. */
    public static final Scheduling PUSH = new Scheduling(false, false, 1, -1, 1);
}
