package dev.millrace.time;

/**
 * The outcome of fitting a line through observations of another clock. Immutable.
 *
 * @param calibration the line
 * @param rSquared how well it fits, from 0 to 1
 */
public record ClockFit(Calibration calibration, double rSquared) {}
