package dev.millrace.cli.launch;

import dev.millrace.caps.Structure;
import dev.millrace.cli.support.Failures;
import dev.millrace.cli.support.Interrupts;
import dev.millrace.cli.support.Terminal;
import dev.millrace.event.EosEvent;
import dev.millrace.graph.Element;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.Statistics;
import dev.millrace.message.ApplicationMessage;
import dev.millrace.message.AsyncDoneMessage;
import dev.millrace.message.BufferingMessage;
import dev.millrace.message.EosMessage;
import dev.millrace.message.ErrorMessage;
import dev.millrace.message.InfoMessage;
import dev.millrace.message.Message;
import dev.millrace.message.StallMessage;
import dev.millrace.message.TagMessage;
import dev.millrace.message.WarningMessage;
import dev.millrace.node.Node;
import dev.millrace.node.Property;
import dev.millrace.node.State;
import dev.millrace.time.ClockTime;
import dev.millrace.wait.Scope;
import java.io.PrintStream;
import java.time.Duration;
import java.util.List;

/** One run of a pipeline from the command line: plays it, and prints what its bus says until it ends. */
final class Launch {
    private static final Duration TICK = Duration.ofMillis(200);

    private final Pipeline pipeline;
    private final LaunchArguments arguments;
    private final PrintStream out;
    private final PrintStream err;
    private final boolean quiet;
    private boolean showsPosition;
    private boolean positionShown;
    private boolean buffering;

    Launch(Pipeline pipeline, LaunchArguments arguments, PrintStream out, PrintStream err) {
        this.pipeline = pipeline;
        this.arguments = arguments;
        this.out = writesToStandardOutput(pipeline) ? err : out;
        this.err = err;
        this.quiet = arguments.has(LaunchOption.QUIET);
    }

    private static boolean writesToStandardOutput(Pipeline pipeline) {
        for (Element element : pipeline.descendants()) {
            if ((element.typeName().equals("fdsink") && element.get("fd").equals(1))
                    || (element.typeName().equals("filesink")
                            && List.of("/dev/stdout", "/dev/fd/1", "/proc/self/fd/1")
                                    .contains(element.get("location").toString()))) {
                return true;
            }
        }
        return false;
    }

    int run() {
        prepare();
        long began = System.nanoTime();
        boolean ended;
        try (Scope _ = Interrupts.onFirst(this::finish)) {
            pipeline.play();
            ended = watch();
            writeGraph();
            pipeline.close();
        }
        if (pipeline.failure().isPresent()) {
            Failures.print(pipeline.failure().get(), err);
        } else if (ended && !quiet) {
            err.println("Finished after " + ClockTime.format(System.nanoTime() - began));
        }
        if (arguments.has(LaunchOption.STATS)) {
            Statistics statistics = pipeline.statistics();
            arguments
                    .value(LaunchOption.STATS)
                    .ifPresentOrElse(
                            file -> ReportFiles.write(file, Reports.json(statistics) + "\n"),
                            () -> out.println(statistics));
        }
        return ended && pipeline.failure().isEmpty() ? 0 : Failures.FAILED;
    }

    private void prepare() {
        if (arguments.has(LaunchOption.STATS)) {
            pipeline.enableStatistics();
        }
        ReportFiles.check(arguments, pipeline);
        if (arguments.has(LaunchOption.VERBOSE)) {
            pipeline.addCapsListener((pad, caps) -> out.println(pad.path() + ": caps = " + caps));
            pipeline.addPropertyListener((node, property, _) ->
                    out.println(node.path() + ": " + property.name() + " = " + value(node, property)));
        }
        showsPosition = !quiet
                && !arguments.has(LaunchOption.NO_POSITION)
                && !arguments.has(LaunchOption.VERBOSE)
                && Terminal.isAttached();
    }

    private static <T> String value(Node node, Property<T> property) {
        return property.format(node.get(property));
    }

    private void finish() {
        if (!quiet) {
            err.println("\nFinishing the files; press Ctrl-C again to stop at once.");
        }
        pipeline.send(new EosEvent());
        pipeline.post(new ApplicationMessage(pipeline, Structure.of("interrupted")));
    }

    /** False if the pipeline has failed or stalled. */
    private boolean watch() {
        while (true) {
            Message message = pipeline.bus()
                    .poll(showsPosition ? TICK : Duration.ofDays(1))
                    .orElse(null);
            showPosition(message == null);
            if (message != null && arguments.has(LaunchOption.MESSAGES)) {
                out.println("Message from " + message.source().path() + ": " + message);
            }
            if (message instanceof EosMessage) {
                return true;
            } else if (message instanceof ErrorMessage) {
                return false;
            } else if (message instanceof StallMessage stall) {
                err.println("millrace: " + stall.report());
                return false;
            } else if (message != null) {
                handle(message);
            }
        }
    }

    private void handle(Message message) {
        if (message instanceof WarningMessage warning) {
            err.println("millrace: warning: " + warning.source() + ": " + warning.text());
        } else if (message instanceof InfoMessage info && !quiet) {
            err.println(info.source() + ": " + info.text());
        } else if (message instanceof TagMessage tags && arguments.has(LaunchOption.TAGS)) {
            tags.tags()
                    .fields()
                    .forEach((tag, value) ->
                            out.println(tags.source() + ": " + tag + " = " + Terminal.oneLine(value.toString())));
        } else if (message instanceof AsyncDoneMessage) {
            writeGraph();
        } else if (message instanceof BufferingMessage fill && !pipeline.isLive()) {
            setBuffering(fill.buffering().percent() < 100 && !Interrupts.happened());
        } else if (message instanceof ApplicationMessage && Interrupts.happened()) {
            // Again, in case the signal came before the sources had started.
            pipeline.send(new EosEvent());
            setBuffering(false);
        }
    }

    private void setBuffering(boolean now) {
        if (buffering != now) {
            buffering = now;
            pipeline.setState(now ? State.PAUSED : State.PLAYING);
        }
    }

    private void showPosition(boolean show) {
        Duration position = show && showsPosition ? pipeline.position().orElse(null) : null;
        if (position != null) {
            err.print("\r" + Terminal.position(position, pipeline.duration()) + "\033[K");
        } else if (positionShown) {
            err.print("\r\033[K");
        }
        positionShown = position != null;
    }

    private void writeGraph() {
        arguments.value(LaunchOption.GRAPH).ifPresent(file -> ReportFiles.write(file, pipeline.toDot()));
    }
}
