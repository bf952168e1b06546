package dev.millrace.audio.internal.source;

import dev.millrace.time.ClockTime;

/**
 * Short bursts of a tone, the first at time zero.
 *
 * @param interval nanoseconds from the start of one to the start of the next
 * @param periods the tone's periods in each
 * @param ramp whether the first and last period fade
 * @param markerPeriod every so many ticks have {@code markerVolume}; 0 for none
 * @param markerVolume the volume of those
 */
record Ticks(long interval, int periods, boolean ramp, int markerPeriod, double markerVolume) {
    double sample(long frame, int rate, double frequency, double volume) {
        long spacing = Math.max(1, ClockTime.scale(interval, rate, ClockTime.SECOND));
        long into = frame % spacing;
        double cycles = into * frequency / rate;
        if (cycles >= periods) {
            return 0;
        }
        double fade = ramp ? Math.min(1, Math.min(cycles, periods - cycles)) : 1;
        boolean marker = markerPeriod > 0 && frame / spacing % markerPeriod == 0;
        return (marker ? markerVolume : volume) * fade * fade * fade * Math.sin(2 * Math.PI * cycles);
    }
}
