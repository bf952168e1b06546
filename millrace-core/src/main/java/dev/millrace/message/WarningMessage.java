package dev.millrace.message;

import dev.millrace.node.Node;

/**
 * Something is wrong, but the pipeline goes on.
 *
 * @param source who posted it
 * @param text what happened
 */
public record WarningMessage(Node source, String text) implements Message {}
