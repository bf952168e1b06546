package dev.millrace.message;

import dev.millrace.caps.Structure;
import dev.millrace.node.Node;

/**
 * A notice that is particular to one element, such as a sound level.
 *
 * @param source who posted it
 * @param structure its name and content
 */
public record ElementMessage(Node source, Structure structure) implements Message {}
