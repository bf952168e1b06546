package dev.millrace.query;

/**
 * The answer to a {@link SeekingQuery}.
 *
 * @param seekable whether seeks work
 * @param start the lowest position
 * @param end the highest position, or -1 if unknown
 */
public record Seeking(boolean seekable, long start, long end) {}
