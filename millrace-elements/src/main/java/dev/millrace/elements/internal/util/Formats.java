package dev.millrace.elements.internal.util;

import dev.millrace.time.Format;
import java.util.Locale;

/** Reads a {@code format} property, whose numbers in launch lines count from 1. */
public final class Formats {
    private Formats() {}

    public static Format parse(String text) {
        String name = text.toLowerCase(Locale.ROOT).replace("gst_format_", "");
        int number = 0;
        for (Format format : Format.values()) {
            number++;
            if (name.equals(format.name().toLowerCase(Locale.ROOT)) || name.equals(Integer.toString(number))) {
                return format;
            }
        }
        throw new IllegalArgumentException("\"" + text + "\" is not one of default, bytes, time, buffers, percent");
    }
}
