package dev.millrace.message;

import dev.millrace.node.Node;
import dev.millrace.node.State;

/**
 * An element went from one state to the next.
 *
 * @param source who posted it
 * @param previous the state it left
 * @param current the state it is in
 */
public record StateChangedMessage(Node source, State previous, State current) implements Message {}
