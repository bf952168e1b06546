package dev.millrace.cli.media;

import dev.millrace.cli.support.Failures;
import dev.millrace.cli.support.Interrupts;
import dev.millrace.media.Media;
import dev.millrace.media.Progress;
import dev.millrace.wait.Scope;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** What the commands that write files share: one input and its output, or a batch of inputs and a folder. */
abstract class WritingCommand implements Callable<Integer> {
    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description = "IN and OUT; with --out-dir, any number of input files and folders. IN may be an address.")
    private List<String> files = new ArrayList<>();

    @Option(
            names = "--size",
            paramLabel = "WxH",
            converter = Arguments.SizeReader.class,
            description = "The size of the pictures; 640x or x360 keeps their shape.")
    Arguments.Size size = Arguments.Size.ORIGINAL;

    @Option(
            names = "--from",
            paramLabel = "T",
            converter = Arguments.Time.class,
            description = "The start, included, such as 1.2 or 00:01:02.5.")
    @Nullable
    Duration from;

    @Option(names = "--to", paramLabel = "T", converter = Arguments.Time.class, description = "The end, excluded.")
    @Nullable
    Duration to;

    @Option(names = "--overwrite", description = "Replace outputs that exist.")
    boolean overwrite;

    @Option(
            names = "--out-dir",
            paramLabel = "DIR",
            description = "Write an output for each input into this folder, skipping those that are finished.")
    private @Nullable Path outDir;

    @Option(
            names = "--format",
            paramLabel = "EXT",
            description = "With --out-dir, the outputs' extension; mp4 for convert and png for frames by default.")
    private @Nullable String format;

    @Option(
            names = {"-j", "--jobs"},
            paramLabel = "N",
            description = "With --out-dir, how many inputs to work on at once; half the cores by default.")
    private int jobs = Math.max(1, Runtime.getRuntime().availableProcessors() / 2);

    @Option(
            names = "--max-memory",
            paramLabel = "SIZE",
            converter = Arguments.ByteCount.class,
            description = "The most buffer memory for all the work together, such as 256M.")
    private long maxMemory;

    @Option(names = "--print-pipeline", description = "Print the pipeline as a launch line, and write nothing.")
    private boolean printPipeline;

    @Spec
    private @Nullable CommandSpec spec;

    /** The extension of a batch's outputs, if none is given. */
    abstract String usualFormat();

    /** Whether each input of a batch gets a folder of numbered files rather than one file. */
    abstract boolean writesSeveral();

    /** The settings of its own that decide what an output is. */
    abstract String settings();

    /** Throws {@link IllegalArgumentException} if the options cannot work for such an output. Reads nothing. */
    abstract void check(Media input, Path output);

    abstract String launchLine(Media input, Path output);

    /** A file's name as {@link #write} must be given it, if some characters mean more there. */
    Path literal(Path file) {
        return file;
    }

    /** Writes one output. Called on any thread. */
    abstract void write(Media input, Path output, Consumer<Progress> progress);

    @Override
    public final Integer call() throws IOException {
        CommandLine command = Objects.requireNonNull(spec).commandLine();
        try {
            if (jobs < 1 || jobs > 256) {
                throw new IllegalArgumentException("--jobs must be from 1 to 256");
            }
            return outDir == null ? runOne(command) : runBatch(outDir, command.getErr());
        } catch (IllegalArgumentException e) {
            throw new ParameterException(command, Failures.describe(e));
        }
    }

    private int runOne(CommandLine command) {
        if (files.size() != 2) {
            throw new IllegalArgumentException(
                    "name one input and one output, or give several inputs a folder with --out-dir");
        } else if (format != null) {
            throw new IllegalArgumentException("--format goes with --out-dir; one output's type is its extension");
        }
        Media input = Arguments.media(files.getFirst());
        Path output = Path.of(files.getLast());
        check(input, output);
        if (printPipeline) {
            command.getOut().println(launchLine(input, output));
            return 0;
        }
        Leftovers.removeFrom(Objects.requireNonNull(output.toAbsolutePath().getParent()));
        ProgressBar bar = ProgressBar.onTerminal(command.getErr(), 1);
        Finisher finisher = new Finisher(bar);
        try (bar;
                Scope _ = Interrupts.onFirst(finisher::finish)) {
            Media watched = input.withWarningListener(bar::warn).withSetup(pipeline -> {
                pipeline.setMemoryBudget(maxMemory);
                finisher.follow(pipeline);
            });
            write(watched, output, progress -> bar.update(output, 1, progress));
        }
        return 0;
    }

    private int runBatch(Path folder, PrintWriter err) throws IOException {
        String extension = Objects.requireNonNullElse(format, usualFormat()).replaceFirst("^\\.", "");
        if (printPipeline) {
            throw new IllegalArgumentException("--print-pipeline is for one input; each has a pipeline of its own");
        } else if (!extension.matches("\\p{Alnum}+")) {
            throw new IllegalArgumentException("--format takes an extension, such as " + usualFormat());
        }
        Optional<String> numbered = writesSeveral() ? Optional.of("%06d." + extension) : Optional.empty();
        check(Media.of(folder), Path.of(numbered.orElse("output." + extension)));
        List<Task> tasks = Tasks.list(files, folder, writesSeveral() ? "" : "." + extension);
        String settings =
                String.join(" ", extension, size.width() + "x" + size.height(), from + "", to + "", settings());
        return new Batch(
                        writesSeveral()
                                ? this::write
                                : (input, file, progress) -> write(input, literal(file), progress),
                        new Batch.Options(settings, numbered, overwrite, jobs, maxMemory),
                        err)
                .run(tasks);
    }
}
