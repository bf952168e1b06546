package dev.millrace.message;

import dev.millrace.node.Node;

/**
 * An element's latency has changed. The pipeline distributes the new latency by itself.
 *
 * @param source who posted it
 */
public record LatencyMessage(Node source) implements Message {}
