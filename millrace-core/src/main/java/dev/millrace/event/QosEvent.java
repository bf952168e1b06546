package dev.millrace.event;

/**
 * Tells how well a sink keeps up, so that work for buffers that would come late can be skipped.
 *
 * @param proportion the time that buffers take to come over the time they last; above 1 is too slow
 * @param jitter how late the last buffer was; negative if early
 * @param runningTime that buffer's running time at the sink; add the stamp's offset
 * @param stamp see {@link Stamp}
 */
public record QosEvent(double proportion, long jitter, long runningTime, Stamp stamp) implements Event {

    /** With a new sequence number. */
    public QosEvent(double proportion, long jitter, long runningTime) {
        this(proportion, jitter, runningTime, Stamp.next());
    }

    @Override
    public Direction direction() {
        return Direction.UPSTREAM;
    }

    @Override
    public QosEvent withStamp(Stamp stamp) {
        return new QosEvent(proportion, jitter, runningTime, stamp);
    }
}
