package dev.millrace.cli.support;

import dev.millrace.graph.PipelineException;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.util.Objects;
import java.util.concurrent.CompletionException;

/** How commands report failure: one short message and an exit status, never a stack trace. */
public final class Failures {
    public static final int FAILED = 1;
    public static final int WRONG_USAGE = 2;

    private Failures() {}

    /** The cause in plain words. */
    public static String describe(Throwable failure) {
        Throwable cause = failure instanceof UncheckedIOException || failure instanceof CompletionException
                ? Objects.requireNonNullElse(failure.getCause(), failure)
                : failure;
        if (cause instanceof FileSystemException problem && problem.getFile() != null) {
            return String.valueOf(PipelineException.failedTo("use \"" + problem.getFile() + "\"", problem)
                    .getMessage());
        }
        boolean expected = cause instanceof PipelineException
                || cause instanceof IllegalArgumentException
                || cause instanceof IllegalStateException
                || cause instanceof IOException;
        return expected && cause.getMessage() != null ? cause.getMessage() : cause.toString();
    }

    /** Prints the cause and gives {@link #FAILED}. */
    public static int print(Throwable failure, PrintStream err) {
        err.println("millrace: " + describe(failure));
        return FAILED;
    }
}
