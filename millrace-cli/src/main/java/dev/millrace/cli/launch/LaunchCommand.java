package dev.millrace.cli.launch;

import dev.millrace.Millrace;
import dev.millrace.cli.support.ByteCounts;
import dev.millrace.cli.support.Failures;
import dev.millrace.graph.MemoryPlan;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.PipelineException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** {@code millrace launch} and {@code millrace plan}. */
public final class LaunchCommand {
    public static final List<String> NAMES = List.of("launch", "plan");

    private LaunchCommand() {}

    public static String summary(String command) {
        return command.equals("plan")
                ? "Shows the memory that a pipeline needs, without writing any output."
                : "Runs a pipeline in gst-launch syntax.";
    }

    /** Gives the exit status. */
    public static int run(String command, List<String> words, PrintStream out, PrintStream err) {
        LaunchArguments arguments = new LaunchArguments(command);
        String text = null;
        long budget;
        try {
            arguments.add(words);
            if (arguments.has(LaunchOption.HELP)) {
                printHelp(command, out);
                return 0;
            } else if (arguments.has(LaunchOption.FILE) != arguments.pipeline.isEmpty()) {
                throw new IllegalArgumentException(
                        arguments.pipeline.isEmpty()
                                ? "no pipeline was given; try: millrace " + command
                                        + " videotestsrc num-buffers=30 ! fakesink"
                                : "give either --file or a pipeline, not both");
            } else if (arguments.has(LaunchOption.FILE)) {
                PipelineFile file = PipelineFile.read(
                        Path.of(arguments.value(LaunchOption.FILE).orElseThrow()));
                text = file.command() ? null : file.text();
                arguments.add(file.command() ? file.words() : List.of());
            }
            budget = arguments.has(LaunchOption.MAX_MEMORY)
                    ? ByteCounts.parse(arguments.value(LaunchOption.MAX_MEMORY).orElseThrow())
                    : 0;
        } catch (IllegalArgumentException wrong) {
            err.println("millrace: " + wrong.getMessage() + "\nSee 'millrace " + command + " --help'.");
            return Failures.WRONG_USAGE;
        } catch (PipelineException unreadable) {
            return Failures.print(unreadable, err);
        }
        try (Pipeline pipeline = text == null ? Millrace.parseWords(arguments.pipeline) : Millrace.parse(text)) {
            if (command.equals("plan")) {
                MemoryPlan plan = pipeline.plan();
                out.println(arguments.has(LaunchOption.JSON) ? Reports.json(plan) : plan.toString());
                return 0;
            } else if (budget > 0) {
                pipeline.setMemoryBudget(budget);
            }
            return new Launch(pipeline, arguments, out, err).run();
        } catch (RuntimeException | StackOverflowError | OutOfMemoryError failure) {
            return Failures.print(failure, err);
        }
    }

    private static void printHelp(String command, PrintStream out) {
        out.println("Usage: millrace " + command + " [OPTION]... PIPELINE\n" + summary(command));
        LaunchOption.of(command)
                .forEach(option -> out.printf(Locale.ROOT, "  %-23s %s%n", option.synopsis(), option.description()));
        out.println("Exit status: 0 on success, 1 if the pipeline is wrong or fails, 2 for a wrong option.");
    }
}
