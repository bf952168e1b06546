package dev.millrace.wait;

/**
 * What a thread waits for. Immutable; keep one in a field rather than making one for each wait.
 *
 * @param kind the sort of wait, which decides whether it can be part of a stall
 * @param subject the element, pad or pool that is waited on; its {@code toString} appears in reports
 * @param goal completes the sentence "waits for …", such as "room in the queue"
 */
public record WaitReason(Kind kind, Object subject, String goal) {

    /** Sorts of wait. Later releases may add more. */
    public enum Kind {
        /** A full queue or input must drain. */
        SPACE,
        /** Another thread of the pipeline must deliver data. */
        DATA,
        /** A sink or live source needs the pipeline to play. */
        PREROLL,
        /** A pool or the memory budget is exhausted. */
        MEMORY,
        /** The application must take data. */
        APPLICATION,
        /** Another thread must leave a pad or finish. */
        THREAD,
        /** Time must pass. Never part of a stall. */
        CLOCK,
        /** A device, a peer or the application must act in its own time. Never part of a stall. */
        EXTERNAL
    }
}
