package dev.millrace.elements;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.Millrace;
import dev.millrace.event.Event;
import dev.millrace.graph.Element;
import dev.millrace.graph.Pad;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.Probe;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.Sample;
import dev.millrace.time.ClockTime;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** What the tests of this module share. */
final class Rig {
    static final Duration LONG = Duration.ofSeconds(30);

    private Rig() {}

    static Buffer bytes(int... values) {
        byte[] bytes = new byte[values.length];
        for (int i = 0; i < values.length; i++) {
            bytes[i] = (byte) values[i];
        }
        return Buffer.copyOf(bytes);
    }

    /** A one-byte buffer that starts at that many seconds and lasts one. */
    static Buffer second(int number) {
        return bytes(number).setPts(number * ClockTime.SECOND).setDuration(ClockTime.SECOND);
    }

    static byte[] noise(int size) {
        byte[] bytes = new byte[size];
        new Random(size).nextBytes(bytes);
        return bytes;
    }

    static AppSrc in(Pipeline pipeline, String name) {
        return pipeline.element(name, AppSrc.class);
    }

    static AppSink out(Pipeline pipeline, String name) {
        return pipeline.element(name, AppSink.class);
    }

    static int first(Sample sample) {
        return sample.buffer().toArray()[0];
    }

    /** The first byte of the next sample. */
    static int next(AppSink sink) {
        try (Sample sample = sink.pull(LONG).orElseThrow()) {
            return first(sample);
        }
    }

    /** The first byte of each sample up to the end. */
    static List<Integer> rest(AppSink sink) {
        List<Integer> all = new ArrayList<>();
        sink.forEach(sample -> all.add(first(sample)));
        return all;
    }

    static byte[] allBytes(AppSink sink) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        sink.forEach(sample -> all.writeBytes(sample.buffer().toArray()));
        return all.toByteArray();
    }

    /** Pushes one-second buffers and ends the stream. */
    static void feed(AppSrc source, int... seconds) {
        for (int second : seconds) {
            source.push(second(second));
        }
        source.endOfStream();
    }

    static void run(String line, Object... values) {
        try (Pipeline pipeline = Millrace.parse(line, values)) {
            pipeline.play();
            assertThat(pipeline.awaitEnd(LONG)).as("ended").isTrue();
        }
    }

    static void until(BooleanSupplier condition) {
        long deadline = System.nanoTime() + LONG.toNanos();
        while (!condition.getAsBoolean()) {
            assertThat(deadline - System.nanoTime())
                    .as("time left for the condition")
                    .isPositive();
            LockSupport.parkNanos(1_000_000);
        }
    }

    static void untilHolding(Element queue, long buffers) {
        until(() -> queue.get("current-level-buffers").equals(buffers));
    }

    /** Runs an action on another thread, and returns once that waits. */
    static <T> FutureTask<T> blocked(Callable<T> action) {
        FutureTask<T> task = new FutureTask<>(action);
        Thread thread = Thread.ofPlatform().daemon().start(task);
        until(() -> thread.getState().name().endsWith("WAITING") || task.isDone());
        assertThat(task).isNotDone();
        return task;
    }

    /** Records the events that reach a pad. */
    static List<Event> eventsAt(Pad pad) {
        List<Event> events = new CopyOnWriteArrayList<>();
        pad.addProbe(new Probe() {
            @Override
            public Event onEvent(Event event) {
                if (event.isSerialized()) {
                    events.add(event);
                }
                return event;
            }
        });
        return events;
    }

    static List<String> names(List<Event> events) {
        return events.stream()
                .map(event -> event.getClass().getSimpleName().replace("Event", ""))
                .toList();
    }
}
