package dev.millrace.wait;

import java.util.concurrent.CancellationException;

/**
 * Ends a blocking call because the stream is flushing or stopping, or the thread was interrupted. Elements let it
 * propagate: pads and tasks turn it into the flushing result, and it is never reported as an error.
 */
public final class FlushingException extends CancellationException {
    private static final long serialVersionUID = 1;

    /** Says what was given up. */
    public FlushingException(String message) {
        super(message);
    }
}
