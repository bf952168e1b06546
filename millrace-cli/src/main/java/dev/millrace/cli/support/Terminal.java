package dev.millrace.cli.support;

import dev.millrace.time.ClockTime;
import java.io.Console;
import java.time.Duration;
import java.util.Optional;

/** What the commands share in writing to a person. */
public final class Terminal {
    private Terminal() {}

    /** Whether standard input and output are both a terminal. */
    public static boolean isAttached() {
        return System.console() instanceof Console console && console.isTerminal();
    }

    /** Text from a file, which must neither forge a line nor steer the terminal. */
    public static String oneLine(String text) {
        return text.replaceAll("[\\p{Cc}\\u2028\\u2029]", " ");
    }

    /** Such as {@code 0:00:01.5 / 0:02:00.0}. */
    public static String position(Duration position, Optional<Duration> length) {
        return tenths(position) + length.map(whole -> " / " + tenths(whole)).orElse("");
    }

    private static String tenths(Duration time) {
        String full = ClockTime.format(time.toNanos());
        return full.substring(0, full.indexOf('.') + 2);
    }
}
