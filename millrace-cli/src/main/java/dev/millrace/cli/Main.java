package dev.millrace.cli;

import dev.millrace.cli.launch.LaunchCommand;
import dev.millrace.cli.support.Interrupts;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** The {@code millrace} command. */
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        System.setProperty("java.util.logging.SimpleFormatter.format", "millrace: %5$s%n");
        // Before any other use, so that text is UTF-8 in every locale.
        System.setOut(new PrintStream(new FileOutputStream(FileDescriptor.out), true, StandardCharsets.UTF_8));
        System.setErr(new PrintStream(new FileOutputStream(FileDescriptor.err), true, StandardCharsets.UTF_8));

        Interrupts.exit(run(List.of(args), System.out, System.err));
    }

    /** Gives the exit status. The commands that take a pipeline stay clear of picocli, which is slow to start. */
    public static int run(List<String> args, PrintStream out, PrintStream err) {
        if (!args.isEmpty() && LaunchCommand.NAMES.contains(args.getFirst())) {
            return LaunchCommand.run(args.getFirst(), args.subList(1, args.size()), out, err);
        }
        return RootCommand.run(args, out, err);
    }
}
