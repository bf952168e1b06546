package dev.millrace.message;

import dev.millrace.node.Node;

/**
 * No streaming thread can go on, unless the application acts. A {@link WarningMessage} with the same text follows.
 *
 * @param source the pipeline
 * @param report who waits for whom, and the usual mend
 */
public record StallMessage(Node source, String report) implements Message {}
