package dev.millrace.message;

import dev.millrace.node.Node;

/**
 * An element needs a context. A synchronous handler may set one on it.
 *
 * @param source who posted it
 * @param type the type of context
 */
public record NeedContextMessage(Node source, String type) implements Message {}
