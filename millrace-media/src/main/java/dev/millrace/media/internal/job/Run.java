package dev.millrace.media.internal.job;

import dev.millrace.event.SeekEvent;
import dev.millrace.graph.Element;
import dev.millrace.graph.Pad;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.Probe;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import dev.millrace.message.ErrorMessage;
import dev.millrace.message.StallMessage;
import dev.millrace.message.WarningMessage;
import dev.millrace.query.DurationQuery;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Seek;
import dev.millrace.time.SeekFlag;
import dev.millrace.time.Segment;
import dev.millrace.wait.Scope;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;

/** One run of a job's pipeline. Used on the application's thread. */
final class Run implements AutoCloseable {
    /** Decoders of sound need some frames before the first that counts. */
    static final long RUN_UP = 250 * ClockTime.MILLISECOND;

    private final Input input;
    private final Pipeline pipeline;

    /** The stream time that was reported last. Guarded by this. */
    private long reported;

    /** A stall fails the run, unless it is {@code pulled}, when the application may take as long as it likes. */
    Run(Input input, String line, boolean pulled) {
        this.input = input;
        this.pipeline = input.parse(line);
        pipeline.bus().addSyncHandler(message -> {
            if (message instanceof StallMessage stall && !pulled) {
                pipeline.post(new ErrorMessage(pipeline, stall.report(), Optional.empty()));
            } else if (message instanceof WarningMessage warning && !pipeline.equals(warning.source())) {
                input.hooks().warnings().accept(warning.text());
            }
            return true;
        });
    }

    Pipeline pipeline() {
        return pipeline;
    }

    Element decoder() {
        return pipeline.element(Input.DECODER);
    }

    /**
     * Plays from the key frame at or before a time, or from the start if the input cannot seek. Nothing that was
     * decoded before the seek goes past the decoding bin, and neither does the flush.
     */
    void playFrom(long time) {
        if (time <= 0) {
            pipeline.play();
            return;
        }
        CompletableFuture<SrcPad> flowing = new CompletableFuture<>();
        Holds holds = new Holds(flowing);
        try (holds;
                Scope _ = decoder().addPadListener(holds::add)) {
            pipeline.play();
            await(flowing).ifPresent(pad -> pad.send(new SeekEvent(keyFrameBefore(time))));
        }
    }

    static Seek keyFrameBefore(long time) {
        return Seek.to(Format.TIME, time).with(SeekFlag.KEY_UNIT);
    }

    /** Waits for something that the running pipeline brings about; empty if the pipeline ends first. */
    <T> Optional<T> await(CompletableFuture<T> result) {
        try {
            CompletableFuture.anyOf(result, pipeline.completion()).get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("interrupted while reading " + input);
        } catch (ExecutionException e) {
            awaitEnd();
        }
        return Optional.ofNullable(result.getNow(null));
    }

    /** Waits for the end of the stream, and throws if the pipeline fails or is stopped before it. */
    void awaitEnd() {
        pipeline.awaitEnd(Duration.ofSeconds(Long.MAX_VALUE));

        if (pipeline.descendants().stream()
                .anyMatch(element ->
                        element.isSink() && element.sinkPads().stream().anyMatch(Pad::isFlushing))) {
            throw new CancellationException("the work on " + input + " was stopped before its end");
        }
    }

    /** Says how long the input is, if that is known, to end a message. */
    String lengthNote() {
        return decoder()
                .query(new DurationQuery(Format.TIME))
                .map(length -> "; it lasts " + Span.seconds(length))
                .orElse("");
    }

    /** Reports each buffer that crosses a pad, one at a time for all pads and never with a step back. */
    void watch(Pad pad, Span span, ProgressSink progress) {
        pad.addProbe(new Probe() {
            private long length = ClockTime.NONE;

            @Override
            public Buffer onBuffer(Buffer buffer) {
                Segment segment = pad.segment().orElse(null);
                long time = segment == null || buffer.pts() == ClockTime.NONE
                        ? ClockTime.NONE
                        : segment.toStreamTime(buffer.pts());
                if (length == ClockTime.NONE) {
                    length = decoder().query(new DurationQuery(Format.TIME)).orElse(ClockTime.NONE);
                }
                synchronized (Run.this) {
                    reported = Math.max(reported, Math.max(time, span.from()));
                    progress.reached(Duration.ofNanos(reported - span.from()), span.fractionAt(reported, length));
                }
                return buffer;
            }
        });
    }

    @Override
    public void close() {
        // Stopping waits for threads, which an interrupt would cut short.
        boolean interrupted = Thread.interrupted();
        try {
            pipeline.close();
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
