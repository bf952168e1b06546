package dev.millrace.video.internal.fx.timing;

import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Seek;
import dev.millrace.time.Segment;

/**
 * Maps input times to output times at a speed that may change in mid-stream.
 *
 * @param speed how many input seconds pass in one output second
 * @param input an input time
 * @param output the output time that goes with it
 */
record TimeWarp(double speed, long input, long output) {
    static TimeWarp of(double speed) {
        return new TimeWarp(speed, 0, 0);
    }

    /** Goes on at another speed from an input time. */
    TimeWarp changeAt(long time, double newSpeed) {
        return new TimeWarp(newSpeed, time, toOutput(time));
    }

    long toOutput(long time) {
        return time == ClockTime.NONE ? time : Math.max(0, output + length(time - input));
    }

    long length(long duration) {
        return speed == 1 ? duration : Math.round(duration / speed);
    }

    Segment toOutput(Segment segment) {
        if (speed == 1 || segment.format() != Format.TIME) {
            return segment;
        }
        return segment.withStop(ClockTime.NONE)
                .withStart(toOutput(segment.start()))
                .withStop(toOutput(segment.stop()))
                .withTime(toOutput(segment.time()))
                .withPosition(toOutput(segment.position()))
                .withDuration(toOutput(segment.duration()));
    }

    Seek toInput(Seek seek) {
        return speed == 1 || seek.format() != Format.TIME
                ? seek
                : seek.withStart(toInput(seek.start())).withStop(toInput(seek.stop()));
    }

    private Seek.Bound toInput(Seek.Bound bound) {
        return bound.value() == ClockTime.NONE
                ? bound
                : new Seek.Bound(bound.anchor(), Math.round(bound.value() * speed));
    }
}
