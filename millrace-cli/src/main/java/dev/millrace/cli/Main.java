package dev.millrace.cli;

import dev.millrace.Millrace;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.PipelineException;
import java.util.stream.Stream;

/** The {@code millrace} command. */
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        try (Pipeline pipeline = Millrace.parseWords(
                Stream.of(args).skip(1).filter(word -> !word.startsWith("-")).toList())) {
            pipeline.run();
        } catch (PipelineException | IllegalArgumentException e) {
            System.err.println("millrace: " + e.getMessage());
            System.exit(1);
        }
    }
}
