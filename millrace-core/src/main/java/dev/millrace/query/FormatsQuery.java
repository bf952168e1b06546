package dev.millrace.query;

import dev.millrace.time.Format;
import java.util.List;
import java.util.stream.Stream;

/** Asks in which units positions can be given. */
public record FormatsQuery() implements Query<List<Format>> {
    @Override
    public List<Format> combine(List<Format> first, List<Format> second) {
        return Stream.concat(first.stream(), second.stream()).distinct().toList();
    }
}
