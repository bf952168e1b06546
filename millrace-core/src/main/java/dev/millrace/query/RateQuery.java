package dev.millrace.query;

/** Asks for the speed of playback. */
public record RateQuery() implements Query<Double> {}
