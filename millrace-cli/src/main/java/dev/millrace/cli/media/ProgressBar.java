package dev.millrace.cli.media;

import dev.millrace.cli.support.Terminal;
import dev.millrace.media.Progress;
import dev.millrace.time.ClockTime;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.LongSupplier;

/** One line with the progress, the speed and the time left of all the work, and the messages above it. Thread-safe. */
final class ProgressBar implements AutoCloseable {
    private static final int WIDTH = 24;
    private static final long QUIET_START = 500 * ClockTime.MILLISECOND;
    private static final long INTERVAL = 200 * ClockTime.MILLISECOND;
    private static final String ERASE = "\r\033[K";

    private final PrintWriter err;
    private final boolean visible;
    private final int files;
    private final LongSupplier clock;
    private final long began;

    // Guarded by this.
    private final Map<Path, Part> running = new HashMap<>();
    private Part finished = new Part(0, 0);
    private int finishedFiles;
    private long nextDrawing;
    private boolean drawn;

    /** A share of all the work, NaN if unknown, and the seconds of media in it. */
    private record Part(double share, double seconds) {
        Part plus(Part other) {
            return new Part(share + other.share, seconds + other.seconds);
        }
    }

    ProgressBar(PrintWriter err, boolean visible, int files, LongSupplier clock) {
        this.err = err;
        this.visible = visible;
        this.files = files;
        this.clock = clock;
        this.began = clock.getAsLong();
        this.nextDrawing = began + QUIET_START;
    }

    /** A bar that shows only if standard error is a terminal. */
    static ProgressBar onTerminal(PrintWriter err, int files) {
        return new ProgressBar(err, isTerminal() && !"dumb".equals(System.getenv("TERM")), files, System::nanoTime);
    }

    /** Java's console speaks only for standard input and output, so it is the second choice. */
    private static boolean isTerminal() {
        try {
            return Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString().matches("/dev/(pts/|tty|console).*");
        } catch (IOException e) {
            return Terminal.isAttached();
        }
    }

    /** {@code weight} is this output's share of all the work. */
    void update(Path output, double weight, Progress progress) {
        update(output, weight * progress.fraction().orElse(files == 1 ? Double.NaN : 0), progress.done());
    }

    synchronized void update(Path output, double share, Duration done) {
        running.put(output, new Part(share, done.toMillis() / 1000.0));
        draw();
    }

    synchronized void finish(Path output, double weight) {
        Part last = running.remove(output);
        finished = finished.plus(new Part(weight, last == null ? 0 : last.seconds));
        finishedFiles++;
        draw();
    }

    void warn(String text) {
        say("millrace: warning: " + text);
    }

    synchronized void say(String line) {
        close();
        err.println(line);
    }

    private void draw() {
        long now = clock.getAsLong();
        if (!visible || now - nextDrawing < 0) {
            return;
        }
        nextDrawing = now + INTERVAL;
        Part all = running.values().stream().reduce(finished, Part::plus);
        double elapsed = (double) (now - began) / ClockTime.SECOND;
        int filled = (int) (Math.min(1, all.share) * WIDTH);
        String line = Double.isNaN(all.share)
                ? clock(all.seconds)
                : String.format(
                        Locale.ROOT, "[%s%s] %3.0f%%", "#".repeat(filled), "-".repeat(WIDTH - filled), 100 * all.share);
        line += files > 1 ? "  " + finishedFiles + "/" + files + " files" : "";
        line += String.format(Locale.ROOT, "  %.1fx", all.seconds / elapsed);
        line += all.share > 0 ? "  " + clock(elapsed * Math.max(0, 1 - all.share) / all.share) + " left" : "";
        err.append(ERASE).append(line).flush();
        drawn = true;
    }

    private static String clock(double seconds) {
        long whole = Math.round(seconds);
        return String.format(Locale.ROOT, "%d:%02d:%02d", whole / 3600, whole / 60 % 60, whole % 60);
    }

    /** Takes the bar away. */
    @Override
    public synchronized void close() {
        if (drawn) {
            drawn = false;
            err.append(ERASE).flush();
        }
    }
}
