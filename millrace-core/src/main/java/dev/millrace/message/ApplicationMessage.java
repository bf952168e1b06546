package dev.millrace.message;

import dev.millrace.caps.Structure;
import dev.millrace.node.Node;

/**
 * A notice from the application to itself.
 *
 * @param source who posted it
 * @param structure its name and content
 */
public record ApplicationMessage(Node source, Structure structure) implements Message {}
