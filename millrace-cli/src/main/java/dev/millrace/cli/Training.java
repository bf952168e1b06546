package dev.millrace.cli;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** The runs from which the JVM learns what to put in the start-up cache. */
final class Training {
    private static final List<String> RUNS = List.of(
            "launch -q fakesrc num-buffers=3 ! identity ! queue ! tee ! application/x-test,n=1 ! fakesink",
            "launch fakesrc ! nothing",
            "inspect queue");

    private Training() {}

    static void run() {
        PrintStream nowhere = new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8);
        for (String words : RUNS) {
            Main.run(List.of(words.split(" ")), nowhere, nowhere);
        }
    }
}
