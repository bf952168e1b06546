package dev.millrace.message;

import dev.millrace.node.Node;
import dev.millrace.time.Format;

/**
 * The segment of a segment seek has been produced; a non-flushing seek now follows it with no gap.
 *
 * @param source who posted it
 * @param format the unit of the position
 * @param position where it ended
 */
public record SegmentDoneMessage(Node source, Format format, long position) implements Message {}
