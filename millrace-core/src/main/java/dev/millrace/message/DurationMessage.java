package dev.millrace.message;

import dev.millrace.node.Node;

/**
 * The duration has changed; ask for it again.
 *
 * @param source who posted it
 */
public record DurationMessage(Node source) implements Message {}
