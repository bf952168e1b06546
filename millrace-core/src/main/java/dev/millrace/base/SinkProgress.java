package dev.millrace.base;

import static dev.millrace.time.ClockTime.NONE;

import dev.millrace.memory.Buffer;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;

/** How far a sink has come and how well it keeps up. Written on the streaming thread, read by queries. */
final class SinkProgress {
    volatile Segment segment = Segment.of(Format.TIME);
    volatile long jitter = Long.MIN_VALUE;
    private volatile long position = NONE;
    private volatile long furthest = NONE;
    boolean raw;
    long endRunningTime = NONE;
    double proportion = 1;
    long rendered;
    long dropped;
    private long runningDuration;
    private long previousLeft = NONE;
    private long previousRendered = NONE;

    void reset() {
        segment = Segment.of(Format.TIME);
        position = NONE;
        furthest = NONE;
        jitter = Long.MIN_VALUE;
        endRunningTime = NONE;
        proportion = 1;
        previousLeft = NONE;
        previousRendered = NONE;
    }

    void begin(Segment next) {
        long first = next.format() != Format.TIME ? NONE : next.positionFromRunningTime(next.base());
        position = first;
        furthest = first;
        segment = next;
    }

    boolean isPastSegment(Buffer buffer) {
        Segment current = segment;
        return current.rate() > 0 && current.stop() != NONE && buffer.pts() >= current.stop();
    }

    /** Notes a buffer's span and gives the running time at which it starts to play. */
    long reach(long start, long end) {
        Segment current = segment;
        Segment.Span span = current.clip(start, end == NONE ? start : end).orElse(null);
        if (span == null) {
            return NONE;
        }
        boolean forwards = current.rate() > 0;
        long begins = current.toRunningTime(forwards ? span.start() : span.stop());
        long ends = current.toRunningTime(forwards ? span.stop() : span.start());
        position = forwards ? span.start() : span.stop();
        furthest = forwards ? span.stop() : span.start();
        endRunningTime = Math.max(endRunningTime, ends);
        runningDuration = begins == NONE ? 0 : Math.max(0, ends - begins);
        return begins;
    }

    void end() {
        position = furthest;
    }

    boolean hasPosition() {
        return position != NONE;
    }

    /** The stream time at a running time, or that of the last buffer for NONE; never beyond what has arrived. */
    long position(long runningTime) {
        Segment current = segment;
        long limit = furthest;
        long at =
                runningTime == NONE ? position : current.positionFromRunningTime(Math.max(runningTime, current.base()));
        at = at == NONE ? limit : current.rate() > 0 ? Math.min(at, limit) : Math.max(at, limit);
        return Math.max(0, current.toStreamTime(at));
    }

    /** Updates the averages, and says whether the buffer is to be dropped. One a second is rendered however late. */
    boolean judge(long runningTime, long lateBy, long maxLateness) {
        jitter = lateBy;
        long arrived = runningTime + lateBy;
        if (previousLeft != NONE && runningDuration > 0) {
            proportion += ((double) Math.max(0, arrived - previousLeft) / (double) runningDuration - proportion) / 8;
        }
        previousLeft = Math.max(arrived, runningTime);
        previousRendered = previousRendered == NONE ? previousLeft : previousRendered;
        boolean late = maxLateness != NONE
                && lateBy - runningDuration > maxLateness
                && arrived - previousRendered < ClockTime.SECOND;
        if (late) {
            dropped++;
        } else {
            rendered++;
            previousRendered = previousLeft;
        }
        return late;
    }
}
