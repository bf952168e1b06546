package dev.millrace.cli.play;

import java.io.PrintWriter;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Supplier;

/** What the player prints: messages, and on a terminal a status line beneath them that is rewritten in place. */
final class Display {
    private final PrintWriter err;
    private final boolean quiet;
    private final boolean showsStatus;
    private final Set<String> warned = new HashSet<>();
    private String status = "";

    Display(PrintWriter err, boolean quiet, boolean terminal) {
        this.err = err;
        this.quiet = quiet;
        this.showsStatus = terminal && !quiet;
    }

    void note(String text) {
        if (!quiet) {
            line(text);
        }
    }

    /** Each only once, however many files it holds for. */
    void warning(String text) {
        if (warned.add(text)) {
            problem("warning: " + text);
        }
    }

    void problem(String text) {
        line("millrace: " + text);
    }

    private void line(String text) {
        clearStatus();
        // File names and tags must not be able to steer the terminal.
        err.println(text.replaceAll("[\\p{Cc}&&[^\\n]]", "?"));
        err.flush();
    }

    void status(Supplier<String> text) {
        if (showsStatus) {
            rewrite(text.get());
        }
    }

    void clearStatus() {
        rewrite("");
    }

    private void rewrite(String text) {
        if (!text.equals(status)) {
            status = text;
            err.print("\r" + text + "\033[K");
            err.flush();
        }
    }
}
