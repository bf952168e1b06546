package dev.millrace.internal.launch;

import dev.millrace.internal.text.Excerpt;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Matcher;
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
                boolean special = Character.isWhitespace(c)
                        || (i == 0 && (c == '!' || c == '?' || ((c == '"' || c == '\'') && !value.endsWith(","))));
                escaped.append(special && (i == 0 || value.charAt(i - 1) != '\\') ? "\\" : "")
                        .append(c);
            }
            line.add(value.isEmpty() ? escaped + "\"\"" : escaped);
        }
        return new LaunchText(line.toString());
    }

    /** The problem, with the place shown and passwords hidden. */
    String pointAt(int index, String problem) {
        Matcher secrets = Pattern.compile("(?<=://)[^/\\s]+(?=@)|(?<=pw=|password=|passphrase=)\\S+")
                .matcher(text);
        return Excerpt.pointAt(
                secrets.replaceAll(match -> "*".repeat(match.group().length())), index, problem);
    }

    IllegalArgumentException error(int index, String problem) {
        return new IllegalArgumentException(pointAt(index, problem));
    }
}
