package dev.millrace.cli.media;

import dev.millrace.cli.support.Failures;
import dev.millrace.cli.support.Interrupts;
import dev.millrace.graph.PipelineException;
import dev.millrace.media.Media;
import dev.millrace.media.Progress;
import dev.millrace.wait.Scope;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Works through many inputs, several at once, under one memory budget and one progress bar. Runs once. */
final class Batch {
    private final Work work;
    private final Options options;
    private final PrintWriter err;
    private final Map<Task, String> failures = new ConcurrentSkipListMap<>(Comparator.comparing(Task::input));
    private final AtomicInteger done = new AtomicInteger();
    private int skipped;
    private volatile boolean stopped;

    /** Writes one output. Called on several threads at once. */
    interface Work {
        void write(Media input, Path output, Consumer<Progress> progress);
    }

    /**
     * How a batch is run.
     *
     * @param settings all that decides what an output is
     * @param numbered the pattern of the files in an output, if outputs are folders
     * @param overwrite whether finished outputs are made again
     * @param jobs how many inputs are worked on at once
     * @param maxMemory the budget for all of them together, or 0
     */
    record Options(String settings, Optional<String> numbered, boolean overwrite, int jobs, long maxMemory) {}

    Batch(Work work, Options options, PrintWriter err) {
        this.work = work;
        this.options = options;
        this.err = err;
    }

    /** Gives the exit status. */
    int run(List<Task> tasks) {
        tasks.stream().map(Batch::folderOf).distinct().forEach(Leftovers::removeFrom);
        List<Task> open = tasks.stream().filter(this::isOpen).toList();
        int jobs = Math.clamp(open.size(), 1, options.jobs());
        runAll(open, jobs);
        // A share of the budget may be too little for a large picture that fits into the whole.
        List<Task> cramped = failures.entrySet().stream()
                .filter(failure -> failure.getValue().contains("budget"))
                .map(Map.Entry::getKey)
                .toList();
        if (jobs > 1 && options.maxMemory() > 0 && !stopped) {
            cramped.stream().filter(open::contains).forEach(failures::remove);
            runAll(cramped.stream().filter(open::contains).toList(), 1);
        }
        failures.forEach((task, cause) ->
                err.println("millrace: " + (cause.contains(task.input() + "\"") ? "" : task.input() + ": ") + cause));
        int left = tasks.size() - done.get() - skipped - failures.size();
        err.println(done + " done, " + skipped + " skipped as finished, " + failures.size() + " failed"
                + (left > 0 ? ", " + left + " left for the next run" : ""));
        return failures.isEmpty() && left == 0 ? 0 : Failures.FAILED;
    }

    private static Path folderOf(Task task) {
        return Objects.requireNonNull(task.output().toAbsolutePath().getParent());
    }

    private boolean isOpen(Task task) {
        if (options.overwrite() || !Files.exists(task.output())) {
            return true;
        }
        try {
            if (Files.isDirectory(task.output()) != options.numbered().isPresent()
                    || receipt(task).contradicts(task.output())) {
                throw new PipelineException(
                        "\"" + task.output()
                                + "\" exists, but was made from another input or with other options; use --overwrite or another --out-dir");
            }
            skipped++;
        } catch (PipelineException e) {
            failures.put(task, Failures.describe(e));
        }
        return false;
    }

    private Receipt receipt(Task task) {
        if (Files.exists(task.input()) && !Files.isRegularFile(task.input())) {
            throw new PipelineException("it is not a regular file, or cannot be read");
        }
        return Receipt.of(task.input(), options.settings());
    }

    /** A signal abandons the outputs in hand: finished early, they would pass for complete in the next run. */
    private void runAll(List<Task> tasks, int jobs) {
        double total = tasks.stream().mapToLong(Task::size).sum();
        long budget = options.maxMemory() == 0 ? 0 : Math.max(1, options.maxMemory() / jobs);
        ExecutorService workers = Executors.newFixedThreadPool(jobs);
        try (ProgressBar bar = ProgressBar.onTerminal(err, tasks.size())) {
            tasks.forEach(task -> workers.execute(() -> attempt(task, budget, bar, task.size() / total)));
            try (Scope _ = Interrupts.onFirst(() -> stop(workers))) {
                workers.close();
            }
        }
    }

    private void stop(ExecutorService workers) {
        stopped = true;
        workers.shutdownNow();
    }

    private void attempt(Task task, long budget, ProgressBar bar, double weight) {
        try {
            Receipt receipt = receipt(task);
            Files.createDirectories(folderOf(task));
            Media input = Media.of(task.input())
                    .withWarningListener(bar::warn)
                    .withSetup(pipeline -> pipeline.setMemoryBudget(budget));
            Consumer<Progress> progress = reached -> bar.update(task.output(), weight, reached);
            if (options.numbered().isPresent()) {
                writeFolder(input, task.output(), options.numbered().get(), progress);
            } else {
                work.write(input, task.output(), progress);
            }
            receipt.attachTo(task.output());
            done.incrementAndGet();
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            if (!stopped) {
                failures.put(task, Failures.describe(e));
            }
        } finally {
            bar.finish(task.output(), weight);
        }
    }

    /** The folder appears with all its files at once. */
    private void writeFolder(Media input, Path folder, String pattern, Consumer<Progress> progress) throws IOException {
        checkReplaceable(folder);
        Path draft = Files.createDirectory(Leftovers.nameBeside(folder));
        Path old = Leftovers.nameBeside(folder);
        try {
            work.write(input, draft.resolve(pattern), progress);
            if (options.overwrite() && Files.exists(folder)) {
                Files.move(folder, old);
            }
            Files.move(draft, folder);
            Leftovers.delete(old);
        } finally {
            Leftovers.delete(draft);
        }
    }

    private static void checkReplaceable(Path folder) throws IOException {
        if (Files.exists(folder)) {
            try (Stream<Path> entries = Files.list(folder)) {
                if (!entries.allMatch(
                        entry -> String.valueOf(entry.getFileName()).matches("\\d{6,}\\.\\p{Alnum}+")
                                && Files.isRegularFile(entry))) {
                    throw new PipelineException(
                            "\"" + folder + "\" holds more than numbered frames, so it is not replaced; move it away");
                }
            }
        }
    }
}
