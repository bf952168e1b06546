package dev.millrace.media.internal.job;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.elements.AppSink;
import dev.millrace.graph.PipelineException;
import dev.millrace.graph.SrcPad;
import dev.millrace.media.internal.cut.FramePick;
import dev.millrace.media.internal.decode.StreamKind;
import dev.millrace.memory.Sample;
import dev.millrace.query.Allocation;
import dev.millrace.time.ClockTime;
import dev.millrace.video.VideoMeta;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Pulls the samples of a pipeline that ends in the appsink {@code out}, on the application's thread. */
public final class Reader implements AutoCloseable {
    static final String SINK = "appsink name=out sync=false max-buffers=2";

    /** Between times that are closer than this, decoding on is always cheaper than seeking. */
    private static final long SHORTEST_JUMP = ClockTime.SECOND;

    private final Run run;
    private final AppSink sink;
    private final long start;
    private final @Nullable FramePick picker;
    private final Input input;
    private final StreamKind kind;

    private boolean started;
    private boolean closed;

    /** The decoding that seeks have saved, less what they have repeated; seeking ends when it falls below zero. */
    private long saved;

    private long soughtFrom = ClockTime.NONE;

    /** {@code start} is where to seek to first. */
    Reader(Input input, StreamKind kind, String line, long start, Span span, ProgressSink progress) {
        this.run = new Run(input, line, true);
        this.start = start;
        this.input = input;
        this.kind = kind;
        this.sink = run.pipeline().element("out", AppSink.class);
        sink.setAllocation(_ -> Allocation.NONE.withMeta(VideoMeta.class));
        this.picker = (FramePick) run.pipeline().findElement("pick").orElse(null);
        run.watch(sink.sinkPads().getFirst(), span, progress);
    }

    /** The next sample, which the caller owns; empty at the end. */
    public Optional<Sample> next() {
        if (closed) {
            throw new IllegalStateException("this stream is closed");
        }
        try {
            return pull();
        } catch (PipelineException e) {
            throw lacksStream()
                    ? new PipelineException(
                            input + " has no " + kind.name().toLowerCase(Locale.ROOT) + " that can be decoded")
                    : e;
        }
    }

    private Optional<Sample> pull() {
        if (!started) {
            started = true;
            run.playFrom(start);
        }
        Optional<Sample> sample = sink.pull();
        if (sample.isEmpty()) {
            run.awaitEnd();
        } else if (picker != null) {
            jumpAfter(sample.get().buffer().pts(), picker);
        }
        return sample;
    }

    /** The pipeline's own message would speak of branches that the user never wrote. */
    private boolean lacksStream() {
        List<SrcPad> outputs = run.decoder().srcPads();
        return !outputs.isEmpty() && outputs.stream().noneMatch(pad -> StreamKind.of(pad.queryCaps(Caps.ANY)) == kind);
    }

    private void jumpAfter(long time, FramePick pick) {
        long every = (Long) pick.get("every");
        long to = (Long) pick.get("to");
        saved += soughtFrom == ClockTime.NONE ? 0 : pick.firstSeen() - soughtFrom;
        soughtFrom = ClockTime.NONE;
        if (every >= SHORTEST_JUMP && saved >= 0 && (to == ClockTime.NONE || time + every < to)) {
            pick.set("from", time + every);
            if (run.pipeline().seek(Run.keyFrameBefore(time + every))) {
                soughtFrom = time;
            } else {
                saved = -1;
            }
        }
    }

    /** The tags of the stream that the samples are from. */
    public Structure tags() {
        return Survey.tagsOn(sink.sinkPads().getFirst(), false);
    }

    /** Says how long the video or the input is, if that is known, to end a message. */
    String lengthNote() {
        return picker != null && picker.seenUntil() > 0
                ? "; its video ends at " + Span.seconds(picker.seenUntil())
                : run.lengthNote();
    }

    /** Lends each sample to an action, and closes this. */
    public void forEach(Consumer<? super Sample> action) {
        try (Reader _ = this) {
            for (Optional<Sample> next = next(); next.isPresent(); next = next()) {
                try (Sample sample = next.get()) {
                    action.accept(sample);
                }
            }
        }
    }

    /** A copy of each sample. This is closed with the stream, at its end, and when it fails. */
    public <T> Stream<T> stream(Function<Sample, T> copier) {
        Spliterator<T> copies =
                new Spliterators.AbstractSpliterator<>(Long.MAX_VALUE, Spliterator.ORDERED | Spliterator.NONNULL) {
                    private boolean ended;

                    @Override
                    public boolean tryAdvance(Consumer<? super T> action) {
                        boolean advanced = false;
                        try (Sample sample = ended ? null : next().orElse(null)) {
                            ended = sample == null;
                            if (sample != null) {
                                action.accept(copier.apply(sample));
                                advanced = true;
                            }
                        } finally {
                            if (!advanced) {
                                close();
                            }
                        }
                        return advanced;
                    }

                    // The inherited split would gather thousands of frames in memory.
                    @Override
                    public @Nullable Spliterator<T> trySplit() {
                        return null;
                    }
                };
        return StreamSupport.stream(copies, false).onClose(this::close);
    }

    @Override
    public void close() {
        closed = true;
        run.close();
    }
}
