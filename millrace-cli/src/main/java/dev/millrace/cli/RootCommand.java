package dev.millrace.cli;

import dev.millrace.cli.inspect.InspectCommand;
import dev.millrace.cli.launch.LaunchCommand;
import dev.millrace.cli.launch.LaunchOption;
import dev.millrace.cli.media.ConvertCommand;
import dev.millrace.cli.media.DiscoverCommand;
import dev.millrace.cli.media.FramesCommand;
import dev.millrace.cli.play.PlayCommand;
import dev.millrace.cli.support.Failures;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The table of commands, with the help, the version and the exit statuses that they share. */
@Command(
        name = "millrace",
        description = "Runs streaming-media pipelines.",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT)
final class RootCommand {
    private RootCommand() {}

    static int run(List<String> args, PrintStream out, PrintStream err) {
        CommandLine root = new CommandLine(new RootCommand());
        root.getCommandSpec()
                .version("millrace "
                        + Objects.requireNonNullElse(
                                RootCommand.class.getPackage().getImplementationVersion(), "(unpackaged)"));
        LaunchCommand.NAMES.forEach(name -> root.addSubcommand(name, describe(name)));
        root.addSubcommand(new InspectCommand());
        root.addSubcommand(new DiscoverCommand());
        root.addSubcommand(new ConvertCommand());
        root.addSubcommand(new FramesCommand());
        root.addSubcommand(new PlayCommand());
        CommandLine completion = new CommandLine(new AutoComplete.GenerateCompletion());
        root.addSubcommand("completion", completion);
        completion
                .getCommandSpec()
                .name("completion")
                .usageMessage()
                .description("Prints the completion script for bash and zsh.");
        root.setOut(new PrintWriter(out, true, StandardCharsets.UTF_8));
        root.setErr(new PrintWriter(err, true, StandardCharsets.UTF_8));
        // A file name may start with @.
        root.setExpandAtFiles(false);
        root.setCaseInsensitiveEnumValuesAllowed(true);
        root.setParameterExceptionHandler((wrong, _) -> {
            err.println("millrace: " + wrong.getMessage());
            CommandLine.UnmatchedArgumentException.printSuggestions(wrong, root.getErr());
            err.println("See '" + wrong.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
            return Failures.WRONG_USAGE;
        });
        root.setExecutionExceptionHandler((failure, _, _) -> Failures.print(failure, err));
        if (args.isEmpty()) {
            root.usage(err);
            return Failures.WRONG_USAGE;
        }
        return root.execute(args.toArray(new String[0]));
    }

    /** For the help and the completion only; these commands parse their own words. */
    private static CommandSpec describe(String command) {
        CommandSpec spec = CommandSpec.create().name(command);
        spec.usageMessage().description(LaunchCommand.summary(command));
        for (LaunchOption option : LaunchOption.of(command)) {
            if (option != LaunchOption.HELP) {
                spec.addOption(OptionSpec.builder(option.names().toArray(new String[0]))
                        .description(option.description())
                        .build());
            }
        }
        return spec;
    }
}
