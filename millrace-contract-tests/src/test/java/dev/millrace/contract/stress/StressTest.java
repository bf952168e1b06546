package dev.millrace.contract.stress;

import static dev.millrace.contract.fixture.Fixtures.LIMIT;
import static dev.millrace.contract.fixture.Fixtures.eventually;
import static dev.millrace.contract.fixture.Fixtures.launch;
import static dev.millrace.contract.fixture.Fixtures.output;
import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.Millrace;
import dev.millrace.graph.Element;
import dev.millrace.graph.Pad;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.SrcPad;
import dev.millrace.message.ErrorMessage;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Fires random state changes, seeks, flushes and relinks at a branching pipeline from several threads. Nothing may
 * hang, leak, fail or come out of order, and the pipeline must still play. Set {@code -Dseeds=N} for a long run.
 */
class StressTest {
    private static final List<String> ORIGINS =
            List.of("ticker", "tickfile ! tickdemux", "tickfile blocksize=16 ! queue max-size-buffers=2 ! tickdemux");
    private static final String BRANCHES = """
         ! tee name=t
        t. ! queue max-size-buffers=3 ! delay name=end0
        t. ! queue name=swapped max-size-buffers=1
        t. ! queue ! s.  t. ! queue max-size-buffers=12 ! s.  summer name=s ! identity name=end1""";

    private final Collection<String> faults = new ConcurrentLinkedQueue<>();
    private final AtomicReference<CompletableFuture<Void>> swapping =
            new AtomicReference<>(CompletableFuture.completedFuture(null));

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("seeds", 24));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void survives(int seed) {
        Pipeline pipeline = launch(ORIGINS.get(seed % ORIGINS.size()) + BRANCHES);
        if (seed % 4 == 3) {
            pipeline.setThreadFactory(Thread.ofVirtual().factory());
        }
        List<OrderChecker> sinks = List.of(
                new OrderChecker(faults, true), new OrderChecker(faults, true), new OrderChecker(faults, false));
        pipeline.addLinked(pipeline.element("end0"), sinks.get(0));
        pipeline.addLinked(pipeline.element("swapped"), Millrace.create("identity"), sinks.get(1));
        pipeline.addLinked(pipeline.element("end1"), sinks.get(2));
        pipeline.bus().addSyncHandler(message -> {
            if (message instanceof ErrorMessage error) {
                faults.add(error
                        + error.cause()
                                .map(cause -> Arrays.toString(cause.getStackTrace()))
                                .orElse(""));
            }
            return true;
        });

        List<Runnable> tormentors = IntStream.range(0, 3)
                .mapToObj(i -> new Tormentor(pipeline, seed * 1000L + i, faults, () -> swap(pipeline, sinks.get(1))))
                .<Runnable>map(tormentor -> () -> tormentor.run(60))
                .toList();
        try {
            runAll(tormentors);
            runAll(List.of(() -> playTheEnd(pipeline)));
            assertThat(faults).isEmpty();
            assertThat(sinks).map(sink -> sink.lastTick).containsExactly(99, 99, 2 * 99);
        } finally {
            runAll(List.of(pipeline::close));
        }
        assertThat(pipeline.account().bytes()).isZero();
    }

    private static void playTheEnd(Pipeline pipeline) {
        pipeline.play();
        eventually("a seek to be taken", () -> pipeline.seek(Duration.ofMillis(950)));
        assertThat(pipeline.awaitEnd(LIMIT))
                .as(() -> "the end, in " + pipeline.state() + threads())
                .isTrue();
    }

    /** Replaces the element before a sink, when its input is next idle. */
    private synchronized void swap(Pipeline pipeline, Element sink) {
        if (swapping.get().isDone()) {
            swapping.get().join();
            SrcPad pad = output(pipeline, "swapped");
            swapping.set(pad.whenIdle(() -> {
                Element next = pipeline.add(Millrace.create("identity"));
                next.syncStateWithParent();
                pipeline.remove(pad.peer().flatMap(Pad::parent).orElseThrow());
                next.link(sink);
                pad.link(next.sinkPads().getFirst());
            }));
        }
    }

    private void runAll(List<Runnable> jobs) {
        CompletableFuture<?>[] running = jobs.stream()
                .map(job -> CompletableFuture.runAsync(
                        job, task -> Thread.ofPlatform().daemon().name("stress").start(task)))
                .toArray(CompletableFuture<?>[]::new);
        try {
            CompletableFuture.allOf(running).get(2 * LIMIT.toSeconds(), TimeUnit.SECONDS);
        } catch (ExecutionException e) {
            throw new AssertionError("faults: " + faults, e.getCause());
        } catch (TimeoutException | InterruptedException e) {
            throw new AssertionError("hang; faults: " + faults + threads(), e);
        }
    }

    private static String threads() {
        return Stream.of(ManagementFactory.getThreadMXBean().dumpAllThreads(false, false))
                .map(StressTest::describe)
                .collect(Collectors.joining());
    }

    private static String describe(ThreadInfo thread) {
        String frames = Stream.of(thread.getStackTrace())
                .filter(frame -> frame.getClassName().startsWith("dev.millrace") && frame.getFileName() != null)
                .map(frame -> frame.getFileName() + ":" + frame.getMethodName())
                .collect(Collectors.joining(" < "));
        return frames.isEmpty() ? "" : "\n" + thread.getThreadName() + ": " + frames;
    }
}
