package dev.millrace.cli.launch;

import dev.millrace.graph.PipelineException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A pipeline as people save it: in any Unicode encoding, over several lines, with comments, or as a whole command. */
record PipelineFile(String text, boolean command) {
    private static final int MAX_BYTES = 4 << 20;
    private static final Pattern COMMAND = Pattern.compile(
            "\\s*(?:\\$ +)?(?:\\w+=\\S*\\s+)*+(?:\\S*[/\\\\])?(?:gst-launch(?:-1\\.0)?(?:\\.exe)?|millrace\\s+(?:launch|plan))(?:\\s+|$)");

    static PipelineFile read(Path file) {
        String text;
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw new PipelineException(
                        "\"" + file + "\" is too large to be a pipeline; to read media, use filesrc location=FILE");
            }
            text = clean(decode(bytes));
        } catch (CharacterCodingException e) {
            throw new PipelineException("\"" + file + "\" is not UTF-8 or UTF-16 text; save it as UTF-8", e);
        } catch (IOException e) {
            throw PipelineException.failedTo("read \"" + file + "\"", e);
        }
        Matcher command = COMMAND.matcher(text);
        boolean isCommand = command.lookingAt();
        return new PipelineFile(isCommand ? text.substring(command.end()) : text, isCommand);
    }

    private static String decode(byte[] bytes) throws CharacterCodingException {
        String head = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length)) + "--------";
        // Without a byte-order mark, the zero bytes of the first ASCII character tell the encoding.
        Charset charset = head.startsWith("fffe0000") || head.startsWith("000000", 2)
                ? StandardCharsets.UTF_32LE
                : head.startsWith("0000")
                        ? StandardCharsets.UTF_32BE
                        : head.startsWith("fffe") || head.startsWith("00", 2)
                                ? StandardCharsets.UTF_16LE
                                : head.startsWith("feff") || head.startsWith("00")
                                        ? StandardCharsets.UTF_16BE
                                        : StandardCharsets.UTF_8;
        return charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    }

    /** Drops comments and continuation marks, and keeps the lines, so that errors can name them. */
    private static String clean(String raw) {
        String text = raw.replace("\ufeff", "")
                .replace("\u001a", "")
                .replace("\r\n", "\n")
                .replace('\r', '\n');
        StringBuilder kept = new StringBuilder();
        char quote = 0;
        int lineEnd = -1;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            char before = kept.isEmpty() ? ' ' : kept.charAt(kept.length() - 1);
            if (lineEnd < i) {
                int newLine = text.indexOf('\n', i);
                lineEnd = newLine < 0 ? text.length() : newLine;
            }
            boolean continues = (c == '\\' || (quote == 0 && (c == '^' || c == '`') && before == ' '))
                    && isBlankOrComment(text, i + 1, lineEnd);
            if (continues && !Character.isWhitespace(before) && lineEnd == i + 1) {
                // As in a shell, the word goes on in the next line.
                i = lineEnd;
            } else if (continues || (c == '#' && quote == 0 && Character.isWhitespace(before))) {
                i = lineEnd - 1;
            } else if (c == '\\') {
                kept.append(c).append(text.charAt(++i));
            } else {
                boolean opens =
                        quote == 0 && (c == '"' || (c == '\'' && (before == '=' || Character.isWhitespace(before))));
                quote = opens ? c : c == quote ? 0 : quote;
                kept.append(quote == 0 && Character.isSpaceChar(c) ? ' ' : c);
            }
        }
        return kept.toString();
    }

    private static boolean isBlankOrComment(String text, int from, int lineEnd) {
        int at = from;
        while (at < lineEnd && Character.isWhitespace(text.charAt(at))) {
            at++;
        }
        return at == lineEnd || (at > from && text.charAt(at) == '#');
    }

    /** The words that a shell would hand to the command. A backslash before a letter or digit stays, for Windows paths. */
    List<String> words() {
        List<String> words = new ArrayList<>();
        StringBuilder word = new StringBuilder();
        char quote = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '\\'
                    && quote != '\''
                    && i + 1 < text.length()
                    && (quote == 0
                            ? !Character.isLetterOrDigit(text.charAt(i + 1))
                            : "\"\\$`".indexOf(text.charAt(i + 1)) >= 0)) {
                word.append(text.charAt(++i));
            } else if (quote == 0 ? c == '"' || c == '\'' : c == quote) {
                quote = quote == 0 ? c : 0;
            } else if (quote != 0 || !Character.isWhitespace(c)) {
                word.append(c);
            } else if (!word.isEmpty()) {
                words.add(word.toString());
                word.setLength(0);
            }
        }
        if (quote != 0) {
            throw new PipelineException("a " + quote + " in the pipeline's file is never closed");
        } else if (!word.isEmpty()) {
            words.add(word.toString());
        }
        return words;
    }
}
