package dev.millrace.base;

/**
 * An amount of queued data, or a limit on it, in which 0 stands for no limit. Immutable.
 *
 * @param buffers a number of buffers
 * @param bytes their size
 * @param time how long they play, in nanoseconds
 */
public record Level(long buffers, long bytes, long time) {
    /** Nothing, or no limit. */
    public static final Level NONE = new Level(0, 0, 0);

    /** Whether any of these limits is set and reached. */
    boolean isReachedBy(long someBuffers, long someBytes, long someTime) {
        return (buffers > 0 && someBuffers >= buffers)
                || (bytes > 0 && someBytes >= bytes)
                || (time > 0 && someTime >= time);
    }
}
