package dev.millrace.message;

import dev.millrace.node.Node;
import dev.millrace.query.Buffering;

/**
 * A store is filling. Pause below 100 percent and play at 100.
 *
 * @param source who posted it
 * @param buffering how full it is
 */
public record BufferingMessage(Node source, Buffering buffering) implements Message {}
