package dev.millrace.media;

import dev.millrace.media.internal.job.FrameJob;
import dev.millrace.media.internal.job.NamePattern;
import dev.millrace.media.internal.job.ProgressSink;
import dev.millrace.media.internal.job.Reader;
import dev.millrace.media.internal.job.Size;
import dev.millrace.media.internal.job.Span;
import dev.millrace.memory.Sample;
import dev.millrace.video.VideoFormat;
import dev.millrace.video.VideoFrame;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Takes frames from a video: upright, with square pixels, in the order in which they show. It seeks where that saves
 * decoding. Immutable; see {@link Media} for failures.
 *
 * <p>Spans that meet, such as {@code [0, a)} and {@code [a, b)}, together give exactly the frames of the whole, also
 * {@link #withEvery}, so work can be split by time.
 */
public final class Frames {
    private final FrameJob job;
    private final Optional<VideoFormat> format;
    private final boolean overwrite;
    private final OptionalLong only;

    Frames(FrameJob job) {
        this(job, Optional.of(VideoFormat.RGB), false, OptionalLong.empty());
    }

    private Frames(FrameJob job, Optional<VideoFormat> format, boolean overwrite, OptionalLong only) {
        this.job = job;
        this.format = format;
        this.overwrite = overwrite;
        this.only = only;
    }

    /** Leaves out the frames before this time. */
    public Frames withFrom(Duration start) {
        return with(job.span().withFrom(start), job.every(), job.size(), job.progress());
    }

    /** Leaves out the frames at this time and later. */
    public Frames withTo(Duration end) {
        return with(job.span().withTo(end), job.every(), job.size(), job.progress());
    }

    /** Takes only the frame that shows at a time, in place of any span and interval, whenever those are set. */
    public Frames withOnlyAt(Duration time) {
        return new Frames(job, format, overwrite, OptionalLong.of(Span.nanos(time)));
    }

    /** Takes, for each multiple of the interval, the frame that shows at that time, and gives it that time. */
    public Frames withEvery(Duration interval) {
        if (interval.compareTo(Duration.ofMillis(1)) < 0) {
            throw new IllegalArgumentException("the interval between frames must be at least a millisecond");
        }
        return with(job.span(), Span.nanos(interval), job.size(), job.progress());
    }

    /** Scales to this size, whatever the picture's shape. A side of 0 follows from the other. */
    public Frames withSize(int width, int height) {
        return with(job.span(), job.every(), new Size(width, height), job.progress());
    }

    /** The pixel format; {@link VideoFormat#RGB} by default. Image files choose their own. */
    public Frames withFormat(VideoFormat pixels) {
        return new Frames(job, Optional.of(pixels), overwrite, only);
    }

    /** Turns, scales and converts nothing: a {@link Frame} has only its time and size, and a sample is as decoded. */
    public Frames withoutPixels() {
        return new Frames(job, Optional.empty(), overwrite, only);
    }

    /** Whether saving replaces existing files rather than refusing them. */
    public Frames withOverwrite(boolean replace) {
        return new Frames(job, format, replace, only);
    }

    /** The listener is called for each frame, on a streaming thread, and must not block. */
    public Frames withProgressListener(Consumer<Progress> listener) {
        return with(job.span(), job.every(), job.size(), Progress.reportingTo(listener));
    }

    private Frames with(Span span, long every, Size size, ProgressSink progress) {
        return new Frames(new FrameJob(job.input(), span, every, size, progress), format, overwrite, only);
    }

    private FrameJob chosen() {
        return only.isPresent() ? job.at(only.getAsLong()) : job;
    }

    /** The pipeline that gives the frames, as a launch line without credentials. */
    public String launchLine() {
        return chosen().launchLine(format);
    }

    /** The frame that shows at a time, whatever the span and the interval are. Past the end it throws. */
    public Frame at(Duration time) {
        return job.at(Span.nanos(time)).first(format, this::copy);
    }

    /** Copies of the frames, decoded as they are taken. Close the stream if it is not read to its end. */
    public Stream<Frame> stream() {
        Reader reader = chosen().open(format);
        return reader.stream(sample -> copy(reader, sample));
    }

    /** Lends each frame to an action on the calling thread, with no copy; {@link VideoFrame#read} gives its pixels. */
    public void forEach(Consumer<? super Sample> action) {
        chosen().open(format).forEach(action);
    }

    /**
     * Writes PNG or JPEG files, by the extension, and gives their number. In the file's name, {@code %d} or {@code %04d}
     * stands for a number that counts from 0, and {@code %%} for a percent sign. A name with no number takes the one
     * frame at the start of the span. Each file appears only when it is complete.
     */
    public long saveTo(Path name) {
        NamePattern names = new NamePattern(name);
        return jobFor(names, name).save(names, overwrite);
    }

    /** The pipeline that gives the files of {@link #saveTo}, as a launch line without credentials. */
    public String launchLine(Path name) {
        NamePattern names = new NamePattern(name);
        return jobFor(names, name).launchLine(names);
    }

    private FrameJob jobFor(NamePattern names, Path name) {
        if (only.isPresent()) {
            return chosen();
        } else if (!names.isNumbered() && job.every() > 0) {
            throw new IllegalArgumentException(
                    "several frames need a name with a number in it, such as frame-%04d.png, not \"" + name + "\"");
        }
        return names.isNumbered() ? job : job.at(job.span().from());
    }

    private Frame copy(Reader reader, Sample sample) {
        if (format.isPresent()) {
            return Frame.copyOf(sample);
        }
        Size size = job.sizeOf(sample.caps(), reader.tags());
        return Frame.withoutPixels(sample, size.width(), size.height());
    }
}
