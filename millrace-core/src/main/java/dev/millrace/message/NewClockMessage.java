package dev.millrace.message;

import dev.millrace.node.Node;
import dev.millrace.time.Clock;

/**
 * The pipeline has chosen a clock.
 *
 * @param source who posted it
 * @param clock the clock
 */
public record NewClockMessage(Node source, Clock clock) implements Message {}
