package dev.millrace.message;

import dev.millrace.node.Node;
import java.util.Optional;

/**
 * The pipeline cannot go on.
 *
 * @param source who posted it
 * @param text the cause and, where there is one, the mend
 * @param cause the exception behind it
 */
public record ErrorMessage(Node source, String text, Optional<Throwable> cause) implements Message {}
