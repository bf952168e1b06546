package dev.millrace.cli.support;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Numbers of bytes as people write and read them. */
public final class ByteCounts {
    private ByteCounts() {}

    /** Reads {@code 65536}, {@code 64M}, {@code 1.5GiB} or {@code 512kb}; every unit is a power of 1024. */
    public static long parse(String text) {
        Matcher parts = Pattern.compile("(\\d{1,15}(?:\\.\\d{1,9})?) ?([KMGT]?)(?:I?B)?")
                .matcher(text.strip().toUpperCase(Locale.ROOT));
        double bytes = !parts.matches()
                ? 0
                : Double.parseDouble(parts.group(1))
                        * Math.pow(1024, parts.group(2).isEmpty() ? 0 : "KMGT".indexOf(parts.group(2)) + 1);
        if (bytes < 1) {
            throw new IllegalArgumentException("\"" + text + "\" is not a size; write one like 64M or 1.5G");
        }
        return (long) bytes;
    }
}
