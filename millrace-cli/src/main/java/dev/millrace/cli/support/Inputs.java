package dev.millrace.cli.support;

/** The inputs that commands are given. */
public final class Inputs {
    private Inputs() {}

    /** Whether an input is an address rather than a path. */
    public static boolean isAddress(String input) {
        return input.matches("(?s)[A-Za-z][A-Za-z0-9+.-]+://.*");
    }
}
