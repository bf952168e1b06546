package dev.millrace.message;

import dev.millrace.node.Node;
import dev.millrace.query.Context;

/**
 * An element has made a context, which its bins then give to others that need one.
 *
 * @param source who posted it
 * @param context the context
 */
public record HaveContextMessage(Node source, Context context) implements Message {}
