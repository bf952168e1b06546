package dev.millrace.message;

import dev.millrace.node.Node;

/**
 * Something that a user may want to know.
 *
 * @param source who posted it
 * @param text what happened
 */
public record InfoMessage(Node source, String text) implements Message {}
