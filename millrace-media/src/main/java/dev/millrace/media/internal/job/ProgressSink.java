package dev.millrace.media.internal.job;

import java.time.Duration;

/** Hears how far a job has come, on streaming threads. */
@FunctionalInterface
public interface ProgressSink {
    /** {@code fraction} is NaN if the length is unknown. */
    void reached(Duration done, double fraction);
}
