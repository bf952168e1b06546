package dev.millrace.system.interop;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** An outside program that a test talks to. Closing it ends the program. */
final class RtpPeer implements AutoCloseable {
    static final Duration PATIENCE = Duration.ofMinutes(2);

    private final Process process;
    private final BufferedReader output;

    RtpPeer(List<String> command) throws IOException {
        process = new ProcessBuilder(command).redirectErrorStream(true).start();
        output = process.inputReader(StandardCharsets.UTF_8);
        // Ends a read from a program that hangs.
        CompletableFuture.delayedExecutor(PATIENCE.toSeconds(), TimeUnit.SECONDS)
                .execute(process::destroyForcibly);
    }

    /** The words of a line; each {@code %s} in it takes a value, whatever that holds. */
    static List<String> words(String line, Object... values) {
        Iterator<Object> rest = List.of(values).iterator();
        return Stream.of(line.split(" +"))
                .map(word ->
                        word.contains("%s") ? word.replace("%s", rest.next().toString()) : word)
                .toList();
    }

    /** Runs a program to its successful end, and gives its output. */
    static List<String> run(String line, Object... values) throws IOException, InterruptedException {
        try (RtpPeer peer = new RtpPeer(words(line, values))) {
            return peer.finish();
        }
    }

    /** The first group of the next line that has the pattern. */
    String await(String pattern) throws IOException {
        List<String> others = new ArrayList<>();
        for (String line = output.readLine(); line != null; line = output.readLine()) {
            Matcher match = Pattern.compile(pattern).matcher(line);
            if (match.find()) {
                return match.group(1);
            }
            others.add(line);
        }
        throw new AssertionError("the program ended without printing " + pattern + ": " + others);
    }

    List<String> finish() throws InterruptedException {
        List<String> lines = output.lines().toList();
        assertThat(process.waitFor()).as("exit status after %s", lines).isZero();
        return lines;
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
