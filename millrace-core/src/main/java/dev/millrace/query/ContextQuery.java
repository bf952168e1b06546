package dev.millrace.query;

/**
 * Asks the neighbours for a context.
 *
 * @param type the type of context
 */
public record ContextQuery(String type) implements Query<Context> {}
