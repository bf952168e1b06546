package dev.millrace.ffmpeg.internal.live;

import dev.millrace.ffmpeg.internal.av.Av;
import dev.millrace.ffmpeg.internal.stream.Packets;
import dev.millrace.time.ClockTime;

/**
 * Turns a server's timestamps into running times that never go back, whatever the server's do. Between sessions it
 * starts from the present; within one it keeps the server's spacing, and leans towards the times of arrival by at most
 * a thousandth, so that two clocks do not drift apart. Used on one thread.
 */
final class Timeline {
    private static final long LONGEST_STEP_BACK = ClockTime.SECOND;
    private static final long LONGEST_STEP_FORWARD = 5 * ClockTime.SECOND;
    private static final long WINDOW = 10 * ClockTime.SECOND;
    private static final long TOLERANCE = 50 * ClockTime.MILLISECOND;
    private static final int LEANING = 1000;

    private long offset;
    private long lastArrival;
    private long windowStart;
    private long leastDelay;
    /** The sign of the correction. */
    private int drift;

    /**
     * A packet's times in nanoseconds.
     *
     * @param pts when to show it, or {@link Av#NO_TIME}
     * @param dts when to decode it, or {@link Av#NO_TIME}
     */
    record Times(long pts, long dts) {}

    /** One stream's place on the timeline. */
    static final class Cursor {
        /** The usual distance between packets. */
        long step = Packets.USUAL_FRAME;
        /** The most frames by which showing may follow decoding. */
        int reordering;
        /** The earliest time for the first packet of a new session. */
        long end;

        private long lastDts = -1;
        private long lastArrival;
        private long shift;
        private boolean begun;

        /** The decoding time on the server's scale, if the packet tells anything of it. */
        long decodingTime(Times given) {
            return given.dts != Av.NO_TIME || given.pts == Av.NO_TIME ? given.dts : given.pts - reordering * step;
        }

        void restart() {
            begun = false;
            shift = 0;
        }
    }

    /** From now on, a server's time is this much before the running time. */
    void anchor(long distance, long now) {
        offset = distance;
        lastArrival = now;
        windowStart = now;
        leastDelay = Long.MAX_VALUE;
        drift = 0;
    }

    /** The running times of a packet that has arrived now. */
    Times place(Cursor stream, Times given, long now) {
        long server = stream.decodingTime(given);
        long expected = stream.begun ? stream.lastDts + stream.step : Math.max(stream.end, now);
        long dts = server == Av.NO_TIME ? expected : server + offset + stream.shift;
        long step = dts - (stream.begun ? stream.lastDts : stream.end);
        if (step < -LONGEST_STEP_BACK
                || (dts - now > LONGEST_STEP_FORWARD
                        && (!stream.begun || step - (now - stream.lastArrival) > LONGEST_STEP_FORWARD))) {
            stream.shift += Math.max(expected, now) - dts;
            dts = Math.max(expected, now);
        }
        long pts = given.pts == Av.NO_TIME ? dts : dts + given.pts - server;
        if (given.dts == Av.NO_TIME && stream.begun && stream.reordering > 0) {
            dts = Math.min(pts, expected);
        }
        dts = Math.max(dts, stream.lastDts + 1);
        pts = Math.max(pts, dts);
        stream.begun = true;
        stream.lastDts = dts;
        stream.lastArrival = now;
        stream.end = Math.max(stream.end, pts + stream.step);
        follow(now - dts, now);
        return new Times(pts, dts);
    }

    /** The least delay in a window is the one that the network has disturbed least. */
    private void follow(long delay, long now) {
        offset += drift * (now - lastArrival) / LEANING;
        lastArrival = now;
        leastDelay = Math.min(leastDelay, delay);
        if (now - windowStart >= WINDOW) {
            drift = Math.abs(leastDelay) > TOLERANCE ? Long.signum(leastDelay) : 0;
            windowStart = now;
            leastDelay = Long.MAX_VALUE;
        }
    }
}
