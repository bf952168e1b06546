package dev.millrace.message;

import dev.millrace.node.Node;

/**
 * Every sink of the pipeline has prerolled, after starting or after a flushing seek.
 *
 * @param source who posted it
 */
public record AsyncDoneMessage(Node source) implements Message {}
