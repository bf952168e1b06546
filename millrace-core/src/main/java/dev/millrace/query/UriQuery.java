package dev.millrace.query;

/** Asks where the stream comes from or goes to. */
public record UriQuery() implements Query<Location> {}
