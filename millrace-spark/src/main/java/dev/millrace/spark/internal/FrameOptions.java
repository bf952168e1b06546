package dev.millrace.spark.internal;

import java.io.Serializable;
import java.time.Duration;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.network.util.JavaUtils;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;

/** The options of the data source, checked on the driver. A zero stands for one that is not set. */
record FrameOptions(
        Duration every, int width, int height, long splitBytes, boolean ignoreCorrupt, boolean ignoreMissing)
        implements Serializable {

    static FrameOptions of(CaseInsensitiveStringMap given, SparkSession session) {
        Matcher size = Pattern.compile("([1-9]\\d{0,5})?x([1-9]\\d{0,5})?").matcher(given.getOrDefault("size", "x"));
        if (!size.matches()) {
            throw new IllegalArgumentException("the option size must be like 224x224, or 224x to keep the shape, not \""
                    + given.get("size") + "\"");
        }
        return new FrameOptions(
                given.containsKey("every") ? interval(given.get("every")) : Duration.ZERO,
                side(size.group(1)),
                side(size.group(2)),
                Math.max(1, JavaUtils.byteStringAsBytes(fileSetting("maxPartitionBytes", given, session))),
                Boolean.parseBoolean(fileSetting("ignoreCorruptFiles", given, session)),
                Boolean.parseBoolean(fileSetting("ignoreMissingFiles", given, session)));
    }

    /** As for Spark's own file sources, an option goes before the session's setting. */
    private static String fileSetting(String name, CaseInsensitiveStringMap given, SparkSession session) {
        return given.getOrDefault(name, session.conf().get("spark.sql.files." + name));
    }

    private static int side(@Nullable String digits) {
        return digits == null ? 0 : Integer.parseInt(digits);
    }

    private static Duration interval(String text) {
        Map<String, Long> units =
                Map.of("", 1000L, "ms", 1L, "s", 1000L, "m", 60_000L, "min", 60_000L, "h", 3_600_000L);
        Matcher parts =
                Pattern.compile("(\\d{1,6}(?:\\.\\d{1,9})?) ?(ms|s|m|min|h|)").matcher(text.strip());
        double millis = parts.matches()
                ? Double.parseDouble(parts.group(1)) * (double) units.getOrDefault(parts.group(2), 0L)
                : 0;
        if (millis < 1) {
            throw new IllegalArgumentException(
                    "the option every must be a time of at least 1ms, such as 0.5s or 2m, not \"" + text + "\"");
        }
        return Duration.ofNanos(Math.round(millis * 1e6));
    }
}
