package dev.millrace.internal.text;

/** Points at a place in a user's text. */
public final class Excerpt {
    private static final int CONTEXT = 50;

    private Excerpt() {}

    /** The problem and its column, then the text around that place with a caret beneath. */
    public static String pointAt(String text, int index, String problem) {
        int at = Math.min(index, text.length());
        int lineStart = text.lastIndexOf('\n', at - 1) + 1;
        int lineEnd = text.indexOf('\n', at) < 0 ? text.length() : text.indexOf('\n', at);
        int from = Math.max(lineStart, at - CONTEXT);
        int to = Math.min(lineEnd, at + CONTEXT);
        String lead = (from > lineStart ? "..." : "") + text.substring(from, at);
        String shown = lead + text.substring(at, to) + (to < lineEnd ? "..." : "");
        long line = text.chars().limit(at).filter(c -> c == '\n').count() + 1;
        String place = (text.indexOf('\n') < 0 ? "" : "line " + line + ", ") + "column " + (at - lineStart + 1);
        return problem + " (" + place + ")\n  " + shown.replaceAll("\\p{Cntrl}", " ") + "\n  "
                + " ".repeat(lead.length()) + "^";
    }
}
