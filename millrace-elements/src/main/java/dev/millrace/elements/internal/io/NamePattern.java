package dev.millrace.elements.internal.io;

import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A file name with a place for a number, such as {@code frame%03d.png}. Immutable. */
final class NamePattern {
    private static final Pattern FIELD = Pattern.compile("%(?:%|([0.]?)(\\d{0,2})l{0,2}[diu])");

    private final String before;
    private final String after;
    private final int width;
    private final String padding;
    private final boolean numbered;

    /** Throws {@link IllegalArgumentException} for a pattern that makes no sense. */
    NamePattern(String text) {
        StringBuilder literal = new StringBuilder();
        String prefix = null;
        int digits = 0;
        String pad = "0";
        Matcher field = FIELD.matcher(text);
        int done = 0;
        for (int at = text.indexOf('%'); at >= 0; at = text.indexOf('%', done)) {
            literal.append(text, done, at);
            if (!field.region(at, text.length()).lookingAt()) {
                throw new IllegalArgumentException("the % at column " + (at + 1) + " of \"" + text
                        + "\" is not understood; write %d or %05d for the number, and %% for a percent sign");
            } else if (field.group(1) == null) {
                literal.append('%');
            } else if (prefix != null) {
                throw new IllegalArgumentException("\"" + text + "\" has more than one place for the number");
            } else {
                prefix = literal.toString();
                literal.setLength(0);
                pad = field.group(1).isEmpty() ? " " : "0";
                digits = field.group(2).isEmpty() ? 0 : Integer.parseInt(field.group(2));
            }
            done = field.end();
        }
        this.numbered = prefix != null;
        this.before = prefix == null ? "" : prefix;
        this.after = literal.append(text, done, text.length()).toString();
        this.width = digits;
        this.padding = pad;
    }

    boolean isNumbered() {
        return numbered;
    }

    Path path(long index) {
        String number = numbered ? Long.toString(index) : "";
        return Places.path(before + padding.repeat(Math.max(0, width - number.length())) + number + after);
    }
}
