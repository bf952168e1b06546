package dev.millrace.internal.launch;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts a launch line into tokens and binds its {@code ?} parameters. */
final class Lexer {
    private final LaunchText source;
    private final String text;
    private final Iterator<Object> parameters;
    private final List<Token> tokens = new ArrayList<>();
    private int at;

    Lexer(LaunchText source, List<Object> parameters) {
        this.source = source;
        this.text = source.text();
        this.parameters = parameters.iterator();
    }

    static int nameEnd(String text, int from) {
        int end = from;
        while (end < text.length()
                && (Character.isLetterOrDigit(text.charAt(end)) || "_-%:".indexOf(text.charAt(end)) >= 0)) {
            end++;
        }
        return end;
    }

    List<Token> tokens() {
        for (skipSpace(); at < text.length(); skipSpace()) {
            next(at);
        }
        if (parameters.hasNext()) {
            throw source.error(at, "there are more values than ? marks to take them");
        }
        return tokens;
    }

    private void next(int start) {
        char c = text.charAt(at);
        if (c == '!' || c == ':') {
            at++;
            add(Token.Kind.LINK, start, String.valueOf(c), "");
            return;
        } else if (c == '(' || c == ')') {
            at++;
            add(c == '(' ? Token.Kind.OPEN : Token.Kind.CLOSE, start, "bin", "");
            return;
        }
        int end = nameEnd(text, at);
        if (end > at && text.startsWith("://", end - 1)) {
            add(Token.Kind.URI, start, "", value());
        } else if (c == '?' || isCaps()) {
            add(Token.Kind.CAPS, start, "", caps(start));
        } else if (text.startsWith(".(", end)) {
            at = end + 2;
            add(Token.Kind.OPEN, start, text.substring(start, end), "");
        } else if (text.startsWith(".", end)) {
            at = nameEnd(text, end + 1);
            while (at > end + 1 && text.startsWith(",", at) && nameEnd(text, at + 1) > at + 1) {
                at = nameEnd(text, at + 1);
            }
            add(Token.Kind.REFERENCE, start, text.substring(start, end), text.substring(end + 1, at));
        } else if (end == at) {
            throw source.error(
                    at,
                    "unexpected '" + Character.toString(text.codePointAt(at)) + "'"
                            + (c == ',' || c == '='
                                    ? "; caps go between two '!', and a value with spaces in double quotes"
                                    : ""));
        } else {
            at = end;
            skipSpace();
            boolean assignment = text.startsWith("=", at);
            at += assignment ? 1 : 0;
            add(
                    assignment ? Token.Kind.PROPERTY : Token.Kind.ELEMENT,
                    start,
                    text.substring(start, end),
                    assignment ? value() : "");
        }
    }

    private void add(Token.Kind kind, int start, String name, Object value) {
        tokens.add(new Token(kind, start, name, value));
    }

    private boolean isCaps() {
        int from = isQuote(at) ? at + 1 : at;
        int end = nameEnd(text, from);
        return end > from
                && (text.startsWith("/", end) || text.substring(from, end).equals("ANY"));
    }

    private Caps caps(int start) {
        StringBuilder written = new StringBuilder();
        if (isQuote(at)) {
            written.append(quoted());
        } else {
            for (boolean inString = false; at < text.length() && (inString || text.charAt(at) != '!'); at++) {
                char c = text.charAt(at);
                if (c == '?' && !inString) {
                    String value = capsText(parameter());
                    // A type that the line states takes the place of the value's own.
                    written.append(
                            written.toString().stripTrailing().endsWith(")")
                                    ? value.replaceFirst("^\\(\\w+\\)", "")
                                    : value);
                } else if (c == '\\' && at + 1 < text.length()) {
                    written.append(inString ? "\\" : "").append(text.charAt(++at));
                } else {
                    inString ^= c == '"';
                    written.append(c);
                }
            }
        }
        try {
            return Caps.parse(written.toString().strip());
        } catch (IllegalArgumentException e) {
            String problem = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
            Matcher place = Pattern.compile(" \\(column (\\d+)\\)$").matcher(problem);
            throw place.find()
                    ? source.error(
                            start + Integer.parseInt(place.group(1)) - 1,
                            "bad caps: " + problem.substring(0, place.start()))
                    : source.error(start, "bad caps: " + problem);
        }
    }

    /** A bound value as caps text that can only mean that value. */
    private static String capsText(Object value) {
        if (value instanceof Caps) {
            return value.toString();
        } else if (value instanceof CharSequence || value instanceof Enum<?> || value instanceof Path) {
            return "\"" + value.toString().replace("\\", "\\\\").replace("\"", "\\\"") + "\"";
        }
        return value instanceof Long number && number == number.intValue()
                ? number.toString()
                : Structure.of("x").with("v", value).toString().substring("x, v=".length());
    }

    private Object value() {
        skipSpace();
        if (isQuote(at)) {
            return quoted();
        } else if (at == text.length() || text.charAt(at) == '!') {
            throw source.error(at, "expected a value after '='");
        } else if (text.charAt(at) == '?'
                && (at + 1 == text.length() || " \t\r\n!)".indexOf(text.charAt(at + 1)) >= 0)) {
            Object bound = parameter();
            at++;
            return bound;
        }
        StringBuilder value = new StringBuilder();
        while (at < text.length() && !Character.isWhitespace(text.charAt(at))) {
            value.append(unescaped());
        }
        return value.toString();
    }

    private String quoted() {
        int start = at;
        char quote = text.charAt(at++);
        StringBuilder value = new StringBuilder();
        while (at < text.length() && text.charAt(at) != quote) {
            value.append(unescaped());
        }
        if (at++ == text.length()) {
            throw source.error(start, "this quote is never closed");
        }
        return value.toString();
    }

    /** A backslash escapes only spaces and punctuation, so that Windows paths need none. */
    private char unescaped() {
        boolean escape = text.charAt(at) == '\\'
                && at + 1 < text.length()
                && (Character.isWhitespace(text.charAt(at + 1))
                        || "\\\"'!?=,;()[]{}<>".indexOf(text.charAt(at + 1)) >= 0);
        at += escape ? 1 : 0;
        return text.charAt(at++);
    }

    private Object parameter() {
        if (!parameters.hasNext()) {
            throw source.error(at, "no value was given for this ?");
        }
        return parameters.next();
    }

    private boolean isQuote(int index) {
        return text.startsWith("\"", index) || text.startsWith("'", index);
    }

    private void skipSpace() {
        while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
            at++;
        }
    }
}
