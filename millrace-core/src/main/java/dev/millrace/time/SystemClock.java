package dev.millrace.time;

/** The JVM's monotonic timer. */
final class SystemClock extends Clock {
    // The timer's origin is arbitrary and may lie in the future.
    private static final long ORIGIN = Math.min(0, System.nanoTime());

    @Override
    public long internalTime() {
        return System.nanoTime() - ORIGIN;
    }

    @Override
    public String toString() {
        return "system clock";
    }
}
