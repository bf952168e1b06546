package dev.millrace.fuzz;

import dev.millrace.graph.Pipeline;
import dev.millrace.graph.PipelineException;
import java.util.Optional;
import java.util.function.Supplier;

/** What counts as a finding, beside hangs and leaks. */
public final class Checks {
    /** Inputs are a few KiB, so more than this was allocated on a header's word. */
    private static final long MOST_BYTES = 8 << 20;

    private Checks() {}

    public static void require(boolean condition, String fault) {
        if (!condition) {
            throw new AssertionError(fault);
        }
    }

    /** The reader's result, or empty if it refuses clearly. */
    public static <T> Optional<T> unlessRefused(Supplier<T> reader) {
        try {
            return Optional.of(reader.get());
        } catch (IllegalArgumentException | PipelineException e) {
            requireClear(e);
            return Optional.empty();
        }
    }

    /** A refusal is clear if its words are ours: it passes on no exception of the JDK's, nor one of another type. */
    static void requireClear(Throwable refusal) {
        String shown = refusal.getMessage();
        if (shown == null || shown.isBlank()) {
            throw new AssertionError("a refusal has no words", refusal);
        }
        for (Throwable cause = refusal; cause != null; cause = cause.getCause()) {
            boolean passedOn = shown.contains(cause.getClass().getName())
                    || (cause.getMessage() instanceof String text && shown.endsWith(text));
            if (passedOn && !isDeliberate(cause)) {
                throw new AssertionError("an internal exception passes for a refusal: " + shown, cause);
            }
        }
    }

    private static boolean isDeliberate(Throwable failure) {
        StackTraceElement[] trace = failure.getStackTrace();
        return (failure instanceof PipelineException || failure.getClass() == IllegalArgumentException.class)
                && trace.length > 0
                && trace[0].getClassName().startsWith("dev.millrace.");
    }

    /** Checks a pipeline that has run: its failure, if any, and the memory that it took. */
    static void requireSound(Pipeline pipeline) {
        pipeline.failure().ifPresent(Checks::requireClear);
        long peak = pipeline.account().peakBytes();
        require(peak <= MOST_BYTES, "a small input took " + peak + " bytes");
    }
}
