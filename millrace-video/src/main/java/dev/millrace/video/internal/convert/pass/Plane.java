package dev.millrace.video.internal.convert.pass;

import java.lang.foreign.MemorySegment;

/**
 * A mapped plane.
 *
 * @param bytes from its first row
 * @param stride bytes from one row to the next
 */
public record Plane(MemorySegment bytes, int stride) {}
