package dev.millrace.message;

import dev.millrace.node.Node;
import dev.millrace.time.Clock;

/**
 * A clock has stopped working. The pipeline chooses another by itself.
 *
 * @param source who posted it
 * @param clock the clock
 */
public record ClockLostMessage(Node source, Clock clock) implements Message {}
