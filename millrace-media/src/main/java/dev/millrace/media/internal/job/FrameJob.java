package dev.millrace.media.internal.job;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.graph.PipelineException;
import dev.millrace.media.internal.decode.StreamKind;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.Sample;
import dev.millrace.video.VideoFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Optional;

/**
 * Takes upright frames from an input.
 *
 * @param input what to read
 * @param span the times to take frames from
 * @param every the nanoseconds between the times, which count from zero; 0 for every frame
 * @param size the size of the pictures
 * @param progress hears of each frame
 */
public record FrameJob(Input input, Span span, long every, Size size, ProgressSink progress) {
    /** The frame that shows at one time. */
    public FrameJob at(long time) {
        return new FrameJob(input, new Span(time, time + 1), 1, size, progress);
    }

    /** The frames in a pixel format, or as they were decoded. */
    public Reader open(Optional<VideoFormat> format) {
        return open(line(format));
    }

    public String launchLine(Optional<VideoFormat> format) {
        return input.printable(line(format));
    }

    public String launchLine(NamePattern names) {
        return input.printable(line(ImageType.of(names.file(0))));
    }

    /** The size that a frame would be given, from the caps and the tags that it was decoded with. */
    public Size sizeOf(Caps decoded, Structure tags) {
        return size.completedFrom(Size.shown(decoded.structure(0), tags), 1);
    }

    /** Lends the first frame to a function. */
    public <T> T first(Optional<VideoFormat> format, java.util.function.BiFunction<Reader, Sample, T> copier) {
        try (Reader reader = open(format);
                Sample sample = reader.next().orElseThrow(() -> noFrame(reader))) {
            return copier.apply(reader, sample);
        }
    }

    /** Writes each frame to a file of its own, and counts them. */
    public long save(NamePattern names, boolean overwrite) {
        long count = 0;
        try (Reader reader = open(line(ImageType.of(names.file(0))))) {
            for (Optional<Sample> next = reader.next(); next.isPresent(); next = reader.next()) {
                try (Sample image = next.get();
                        Draft draft = new Draft(names.file(count++), overwrite, input.file())) {
                    write(image.buffer(), draft);
                }
            }
            if (count == 0) {
                throw noFrame(reader);
            }
        }
        return count;
    }

    private static void write(Buffer image, Draft draft) {
        try {
            Files.write(draft.path(), image.toArray());
        } catch (IOException e) {
            throw draft.failure(e);
        }
        draft.commit();
    }

    private PipelineException noFrame(Reader reader) {
        return new PipelineException(input + " has no frame " + (every == 1 ? "at " : "to take from ")
                + Span.seconds(span.from()) + reader.lengthNote());
    }

    private Reader open(String line) {
        return new Reader(input, StreamKind.VIDEO, line, firstTime(), span, progress);
    }

    private long firstTime() {
        return every == 0 ? span.from() : Math.ceilDiv(span.from(), every) * every;
    }

    private String line(Optional<VideoFormat> format) {
        return pick() + format.map(pixels -> convert("format=" + pixels.name())).orElse("") + Reader.SINK;
    }

    private String line(ImageType type) {
        return pick() + convert(type.fields) + type.encoder + " ! " + Reader.SINK;
    }

    private String pick() {
        return input.head() + " ! "
                + (every == 0
                        ? "video/x-raw ! timecut" + span.properties()
                        : "framepick name=pick from=" + firstTime() + " every=" + every
                                + new Span(0, span.to()).properties())
                + " ! ";
    }

    private String convert(String fields) {
        return "videoflip video-direction=auto ! videoconvertscale add-borders=false ! video/x-raw," + fields
                + size.fields() + ",pixel-aspect-ratio=1/1 ! ";
    }
}
