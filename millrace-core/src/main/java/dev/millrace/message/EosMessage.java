package dev.millrace.message;

import dev.millrace.node.Node;

/**
 * The stream has ended; from a bin, in all its sinks.
 *
 * @param source who posted it
 */
public record EosMessage(Node source) implements Message {}
