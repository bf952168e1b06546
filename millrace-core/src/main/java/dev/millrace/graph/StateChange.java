package dev.millrace.graph;

/** How a change of state went; failure is a {@link PipelineException}. */
public enum StateChange {
    /** The state is reached. */
    SUCCESS,
    /** The pipeline reaches the state once its sinks have prerolled; see {@link Pipeline#awaitState}. */
    ASYNC,
    /** The pipeline is paused, but a live source gives no data until it plays. */
    NO_PREROLL
}
