package dev.millrace.graph;

/** What came of pushing data. Anything but {@link #OK} tells the producer to stop. */
public enum FlowResult {
    /** The data was taken, and more is welcome. */
    OK,
    /** The pad has no peer. */
    NOT_LINKED,
    /** The stream is flushing or shutting down. */
    FLUSHING,
    /** Downstream wants no more. */
    EOS,
    /** Downstream does not take the caps. */
    NOT_NEGOTIATED,
    /** An element failed and has posted the error. */
    ERROR;

    /** The result for an element with several outputs: it goes on while one of them does and none has failed. */
    public FlowResult combine(FlowResult other) {
        return weight() >= other.weight() ? this : other;
    }

    private int weight() {
        return switch (this) {
            case NOT_LINKED -> 0;
            case EOS -> 1;
            case OK -> 2;
            case FLUSHING -> 3;
            case NOT_NEGOTIATED -> 4;
            case ERROR -> 5;
        };
    }
}
