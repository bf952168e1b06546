package dev.millrace.caps;

import dev.millrace.internal.text.Excerpt;
import dev.millrace.internal.text.Suggestions;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads the text form of caps, structures and values. One instance reads one text. */
final class CapsParser {
    private static final int MAX_LENGTH = 4 << 20;
    private static final int MAX_DEPTH = 32;
    /** Set operations compare each alternative with each of the other side's. */
    private static final int MAX_ALTERNATIVES = 4096;

    private final String text;
    private int at;
    private int depth;
    private int alternatives;

    CapsParser(String text) {
        this.text = text;
        if (text.length() > MAX_LENGTH) {
            throw new IllegalArgumentException(
                    "caps of " + text.length() + " characters are past the limit of " + MAX_LENGTH);
        }
    }

    static boolean isWordCharacter(int c) {
        return c < 128 && (Character.isLetterOrDigit(c) || "_-+/:.".indexOf(c) >= 0);
    }

    static boolean isWord(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (!isWordCharacter(text.charAt(i))) {
                return false;
            }
        }
        return !text.isEmpty();
    }

    static boolean isName(String text) {
        return isWord(text) && Character.isLetter(text.charAt(0));
    }

    Caps wholeCaps() {
        return atEnd(caps());
    }

    Structure wholeStructure() {
        Structure structure = structure();
        take(';');
        return atEnd(structure);
    }

    Object wholeValue() {
        return atEnd(value(null));
    }

    private <T> T atEnd(T result) {
        if (peek() != -1) {
            throw error(at, "expected ',', ';' or the end; put text with spaces or punctuation in double quotes");
        }
        return result;
    }

    private Caps caps() {
        int start = at;
        String first = word();
        if (endsCaps() && List.of("ANY", "EMPTY", "NONE", "").contains(first)) {
            return first.equals("ANY") ? Caps.ANY : Caps.EMPTY;
        }
        at = start;
        List<Structure> structures = new ArrayList<>();
        do {
            countAlternative();
            structures.add(structure());
        } while (take(';') && !endsCaps());
        return Caps.of(structures);
    }

    private void countAlternative() {
        if (++alternatives > MAX_ALTERNATIVES) {
            throw error(
                    at,
                    "there are more structures, features and values in lists than the limit of " + MAX_ALTERNATIVES
                            + "; use ranges");
        }
    }

    private boolean endsCaps() {
        return peek() == -1 || peek() == ']';
    }

    private Structure structure() {
        String name = word();
        if (!isName(name)) {
            throw error(at - name.length(), "expected a name such as video/x-raw");
        }
        CapsFeatures features = take('(') ? features() : CapsFeatures.SYSTEM_MEMORY;
        Map<String, Object> fields = new LinkedHashMap<>();
        while (take(',') && !endsCaps() && peek() != ';') {
            String field = word();
            if (field.isEmpty()) {
                throw error(at, "expected the name of a field");
            }
            expect('=', "'=' and a value after \"" + field + "\"");
            fields.put(field, value(null));
        }
        return new Structure(name, features, fields);
    }

    private CapsFeatures features() {
        int start = at;
        List<String> names = new ArrayList<>();
        if (peek() != ')') {
            do {
                countAlternative();
                names.add(word());
            } while (take(','));
        }
        expect(')', "')' after the features");
        return names.equals(List.of("ANY"))
                ? CapsFeatures.ANY
                : checked(start, () -> CapsFeatures.of(names.toArray(new String[0])));
    }

    private Object value(@Nullable ValueType inherited) {
        if (++depth > MAX_DEPTH) {
            throw error(at, "values are nested deeper than the limit of " + MAX_DEPTH);
        }
        ValueType type = take('(') ? statedType() : inherited;
        Object value;
        if (take('{')) {
            value = new ValueList(items(type, '}'));
        } else if (take('<')) {
            value = new ValueArray(items(type, '>'));
        } else if (type == ValueType.CAPS || type == ValueType.STRUCTURE) {
            value = nested(type);
        } else if (take('[')) {
            int start = at - 1;
            List<Object> ends = items(type, ']');
            value = checked(start, () -> range(ends));
        } else {
            value = single(type);
        }
        depth--;
        return value;
    }

    private @Nullable ValueType statedType() {
        String name = word();
        ValueType type = ValueType.named(name);
        if (type == null
                && !List.of("list", "array", "GstValueList", "GstValueArray", "GstIntRange")
                        .contains(name)) {
            throw error(
                    at - name.length(),
                    "unknown type \"" + name + "\"" + Suggestions.didYouMean(name, ValueType.labels()));
        }
        expect(')', "')' after the type");
        return type;
    }

    private List<Object> items(@Nullable ValueType type, char close) {
        List<Object> items = new ArrayList<>();
        while (!take(close)) {
            if (close == '}') {
                countAlternative();
            }
            items.add(value(type));
            if (peek() != close) {
                expect(',', "',' or '" + close + "'");
            }
        }
        return items;
    }

    private static Object range(List<Object> ends) {
        int count = ends.size();
        if ((count == 2 || count == 3)
                && ends.get(0).getClass() == ends.get(1).getClass()
                && ends.get(0).getClass() == ends.getLast().getClass()) {
            if (ends.get(0) instanceof Integer min) {
                return new IntRange(min, (Integer) ends.get(1), count == 3 ? (Integer) ends.get(2) : 1);
            } else if (ends.get(0) instanceof Long min) {
                return new LongRange(min, (Long) ends.get(1), count == 3 ? (Long) ends.get(2) : 1);
            } else if (count == 2 && ends.get(0) instanceof Double min) {
                return new DoubleRange(min, (Double) ends.get(1));
            } else if (count == 2 && ends.get(0) instanceof Fraction min) {
                return new FractionRange(min, (Fraction) ends.get(1));
            }
        }
        throw new IllegalArgumentException(
                "a range is [low, high] of two ints, doubles or fractions, or [low, high, step] of ints");
    }

    private Object nested(ValueType type) {
        if (take('[')) {
            Object value = type == ValueType.CAPS ? caps() : structure();
            take(';');
            expect(']', "']'");
            return value;
        }
        int start = at;
        CapsParser inner = new CapsParser(peek() == '"' ? quoted() : word());
        inner.depth = depth;
        inner.alternatives = alternatives;
        Object value = checked(start, () -> type == ValueType.CAPS ? inner.wholeCaps() : inner.wholeStructure());
        alternatives = inner.alternatives;
        return value;
    }

    private Object single(@Nullable ValueType type) {
        boolean quoted = peek() == '"';
        int start = at;
        if (quoted
                && type != null
                && type != ValueType.STRING
                && !(type == ValueType.BUFFER && text.startsWith("\"\"", at))) {
            throw error(start, "a value of type " + type.label() + " takes no quotes");
        }
        String word = quoted ? quoted() : word();
        if (!quoted && word.isEmpty()) {
            throw error(start, "expected a value");
        }
        if (type == null) {
            return quoted ? word : checked(start, () -> ValueType.guess(word));
        }
        Object value =
                checked(start, () -> Optional.ofNullable(type.read(word))).orElse(null);
        if (value == null) {
            throw error(start, "\"" + word + "\" is not a valid " + type.label() + ", or is out of its range");
        }
        return value;
    }

    /** Octal escapes stand for bytes of UTF-8. */
    private String quoted() {
        int start = at++;
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        while (at < text.length() && text.charAt(at) != '"') {
            if (text.charAt(at) == '\\' && at + 1 < text.length() && isOctalEscape(++at)) {
                bytes.write(Integer.parseInt(text, at, at + 3, 8));
                at += 3;
            } else {
                int character = text.codePointAt(at);
                bytes.writeBytes(Character.toString(character).getBytes(StandardCharsets.UTF_8));
                at += Character.charCount(character);
            }
        }
        if (at++ >= text.length()) {
            throw error(start, "this quote is never closed");
        }
        return bytes.toString(StandardCharsets.UTF_8);
    }

    private boolean isOctalEscape(int index) {
        return index + 3 <= text.length()
                && text.charAt(index) < '4'
                && text.substring(index, index + 3).chars().allMatch(c -> c >= '0' && c < '8');
    }

    private String word() {
        peek();
        int start = at;
        while (at < text.length() && isWordCharacter(text.charAt(at))) {
            at++;
        }
        return text.substring(start, at);
    }

    /** Skips white space, which may be escaped as {@code gst-launch -v} prints it, and gives the next character or -1. */
    private int peek() {
        while (isSpace(at) || (text.startsWith("\\", at) && isSpace(at + 1))) {
            at++;
        }
        return at < text.length() ? text.charAt(at) : -1;
    }

    private boolean isSpace(int index) {
        return index < text.length() && Character.isWhitespace(text.charAt(index));
    }

    private boolean take(char c) {
        boolean found = peek() == c;
        at += found ? 1 : 0;
        return found;
    }

    private void expect(char c, String what) {
        if (!take(c)) {
            throw error(at, "expected " + what);
        }
    }

    private <T> T checked(int start, Supplier<T> maker) {
        try {
            return maker.get();
        } catch (IllegalArgumentException e) {
            throw error(
                    start, String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
        }
    }

    private IllegalArgumentException error(int index, String problem) {
        return new IllegalArgumentException(Excerpt.pointAt(text, index, problem));
    }
}
