package dev.millrace.query;

import dev.millrace.time.Format;

/**
 * Asks whether and where the stream can seek. A bin can if all its sinks can.
 *
 * @param format the unit of the answer
 */
public record SeekingQuery(Format format) implements Query<Seeking> {
    @Override
    public Seeking combine(Seeking first, Seeking second) {
        return first.seekable() ? second : first;
    }
}
