package dev.millrace.graph;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A pipeline cannot be linked, started or go on. Elements throw it with the cause and the mend in plain words; the
 * application gets it with the element's name in front.
 */
public final class PipelineException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** {@code message} gives the cause and, where there is one, the mend. */
    public PipelineException(String message) {
        super(message);
    }

    /** Like {@link #PipelineException(String)}, with the exception behind it. */
    public PipelineException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }

    /** Reads "{@code action}: cause", with the cause in plain words, such as "no such file or directory". */
    public static PipelineException failedTo(String action, Throwable cause) {
        return new PipelineException("cannot " + action + ": " + describe(cause), cause);
    }

    static String describe(Throwable failure) {
        String text = failure.getMessage();
        return switch (failure) {
            case UncheckedIOException e when e.getCause() != null -> describe(e.getCause());
            case NoSuchFileException _ -> "no such file or directory";
            case AccessDeniedException _ -> "permission denied";
            case FileSystemException e
            when e.getReason() != null -> e.getReason().toLowerCase(Locale.ROOT);
            case OutOfMemoryError _ -> "out of memory (" + text + "); use smaller queues, or give the JVM more";
            case PipelineException _, IOException _, IllegalArgumentException _, IllegalStateException _
            when text != null -> text;
            default -> failure.toString();
        };
    }
}
