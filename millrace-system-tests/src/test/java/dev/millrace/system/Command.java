package dev.millrace.system;

import dev.millrace.cli.Main;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;

/** One run of the command inside this JVM. */
record Command(int status, String out, String err) {
    static Command run(String... words) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = Main.run(
                List.of(words),
                new PrintStream(out, true, StandardCharsets.UTF_8),
                new PrintStream(err, true, StandardCharsets.UTF_8));
        return new Command(status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
    }

    /** Splits the line at spaces; each {@code %s} in it then takes a value, whatever that holds. */
    static Command line(String line, Object... values) {
        Iterator<Object> rest = List.of(values).iterator();
        return run(Stream.of(line.split(" +"))
                .map(word ->
                        word.contains("%s") ? word.replace("%s", rest.next().toString()) : word)
                .toArray(String[]::new));
    }
}
