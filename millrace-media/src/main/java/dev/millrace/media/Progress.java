package dev.millrace.media;

import dev.millrace.media.internal.job.ProgressSink;
import java.time.Duration;
import java.util.OptionalDouble;
import java.util.function.Consumer;

/** How far a job has come. Immutable. */
public final class Progress {
    private final Duration done;
    private final double fraction;

    private Progress(Duration done, double fraction) {
        this.done = done;
        this.fraction = fraction;
    }

    static ProgressSink reportingTo(Consumer<Progress> listener) {
        return (done, fraction) -> listener.accept(new Progress(done, fraction));
    }

    /** The length of the media that has been worked through. */
    public Duration done() {
        return done;
    }

    /** From 0 to 1; empty if the length is unknown. */
    public OptionalDouble fraction() {
        return Double.isNaN(fraction) ? OptionalDouble.empty() : OptionalDouble.of(fraction);
    }

    @Override
    public String toString() {
        return done + (Double.isNaN(fraction) ? "" : " (" + Math.round(100 * fraction) + "%)");
    }
}
