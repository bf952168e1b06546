package dev.millrace.time;

/**
 * How a wait for a clock entry ended. Immutable.
 *
 * @param outcome what ended it
 * @param jitter the clock's time when the wait began, less the entry's: positive when the caller came late
 */
public record ClockWait(Outcome outcome, long jitter) {
    /** What ended a wait. */
    public enum Outcome {
        /** The time came while waiting. */
        OK,
        /** The entry's time was earlier than the call, so there was no wait. */
        EARLY,
        /** The entry was unscheduled. */
        UNSCHEDULED
    }
}
