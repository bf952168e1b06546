package dev.millrace.query;

import dev.millrace.time.Segment;

/** Asks for the segment that is playing. */
public record SegmentQuery() implements Query<Segment> {}
