package dev.millrace.media.internal.job;

import java.nio.file.Path;
import java.util.regex.Pattern;

/** The names of image files: one name, or one in which {@code %d} or {@code %04d} stands for a number. Immutable. */
public final class NamePattern {
    private static final Pattern MARK = Pattern.compile("%%|%(\\d{0,2})d");

    private final Path pattern;
    private final String name;
    private final long numbers;

    /** Only the file's own name is a pattern, never its folder's. */
    public NamePattern(Path pattern) {
        this.pattern = pattern;
        this.name = String.valueOf(pattern.getFileName());
        this.numbers = MARK.matcher(name)
                .results()
                .filter(mark -> mark.group(1) != null)
                .count();
        ImageType.of(pattern);
        if (numbers > 1) {
            throw new IllegalArgumentException(
                    "\"" + name + "\" has more than one place for the number; write %% for a percent sign");
        }
    }

    public boolean isNumbered() {
        return numbers == 1;
    }

    Path file(long number) {
        String digits = Long.toString(number);
        return pattern.resolveSibling(MARK.matcher(name)
                .replaceAll(mark -> mark.group(1) == null
                        ? "%"
                        : "0".repeat(Math.max(0, Integer.parseInt("0" + mark.group(1)) - digits.length())) + digits));
    }
}
