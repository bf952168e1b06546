package dev.millrace.message;

import dev.millrace.caps.Structure;
import dev.millrace.node.Node;

/**
 * Tags have reached a sink.
 *
 * @param source who posted it
 * @param tags one field for each tag
 */
public record TagMessage(Node source, Structure tags) implements Message {}
