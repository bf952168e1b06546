package dev.millrace.internal.launch;

import dev.millrace.internal.text.Excerpt;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/** A launch line, for pointing at places in it. */
public record LaunchText(String text) {
    private static final int MAX_LENGTH = 1 << 20;

    public LaunchText {
        if (text.length() > MAX_LENGTH) {
            throw new IllegalArgumentException(
                    "a pipeline of " + text.length() + " characters is past the limit of " + MAX_LENGTH);
        }
    }

    /** Joins the words of a command line, so that a word {@code name=value} stays one value whatever it holds. */
    public static LaunchText ofWords(List<String> words) {
        StringJoiner line = new StringJoiner(" ");
        for (String word : words) {
            int equals = word.indexOf('=');
            String value = word.substring(equals + 1);
            boolean assignment = equals > 0 && Lexer.nameEnd(word, 0) == equals;
            boolean quoted = value.length() > 1
                    && "\"'".indexOf(value.charAt(0)) >= 0
                    && value.charAt(0) == value.charAt(value.length() - 1);
            if (!assignment || quoted) {
                line.add(word);
                continue;
            }
            StringBuilder escaped = new StringBuilder(word.substring(0, equals + 1));
            for (int i = 0; i < value.length(); i++) {
                char c = value.charAt(i);
                if (c == '\\') {
                    // An escape stays as it is, but a last backslash must not escape the space after the word.
                    escaped.append(c).append(++i < value.length() ? value.charAt(i) : c);
                    continue;
                }
                boolean special = Character.isWhitespace(c)
                        || (i == 0 && (c == '!' || c == '?' || ((c == '"' || c == '\'') && !value.endsWith(","))));
                escaped.append(special ? "\\" : "").append(c);
            }
            line.add(value.isEmpty() ? escaped + "\"\"" : escaped);
        }
        return new LaunchText(line.toString());
    }

    /** The problem, with the place shown and passwords hidden. */
    String pointAt(int index, String problem) {
        // A problem may quote a word of any length.
        String brief = hideSecrets(problem).replaceAll("(\\S{300})\\S{4,}", "$1...");
        return Excerpt.pointAt(hideSecrets(text), index, brief);
    }

    private static String hideSecrets(String text) {
        return Pattern.compile("(?<=://)[^/\\s]+(?=@)|(?<=pw|password|passphrase)\\s*+=\\s*+(\"[^\"]*\"|'[^']*'|\\S+)")
                .matcher(text)
                .replaceAll(match -> (match.group(1) == null ? "*" : "=")
                        + "*".repeat(match.group().length() - 1));
    }

    IllegalArgumentException error(int index, String problem) {
        return new IllegalArgumentException(pointAt(index, problem));
    }
}
