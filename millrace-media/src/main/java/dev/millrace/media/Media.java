package dev.millrace.media;

import dev.millrace.caps.Fraction;
import dev.millrace.event.EosEvent;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.PipelineException;
import dev.millrace.media.internal.job.FrameJob;
import dev.millrace.media.internal.job.Input;
import dev.millrace.media.internal.job.Recipe;
import dev.millrace.media.internal.job.Size;
import dev.millrace.media.internal.job.SoundJob;
import dev.millrace.media.internal.job.Span;
import dev.millrace.media.internal.job.Survey;
import java.net.URI;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.function.Consumer;

/**
 * A file, an address or a channel of media, and the everyday jobs on it. Each job is an ordinary pipeline, which its
 * {@code launchLine()} shows.
 *
 * {@snippet :
 * Media.of(in).conversionTo(out).withSize(640, 360).run();
 * BufferedImage thumbnail = Media.of(in).frames().at(Duration.ofSeconds(5)).toImage();
 * }
 *
 * <p>This and the jobs are immutable and hold nothing open, so they can be shared and run many times. A job runs until
 * it is done and throws {@link PipelineException} if it fails; an interrupt stops it with a {@link
 * java.util.concurrent.CancellationException}. Settings that cannot work throw {@link IllegalArgumentException}.
 */
public final class Media {
    private final Input input;

    private Media(Input input) {
        this.input = input;
    }

    /** The media in a file, on any file system. Nothing is read yet. */
    public static Media of(Path file) {
        return new Media(Input.of(file));
    }

    /** The media at an address whose scheme some source element reads. Nothing is read yet. */
    public static Media of(URI address) {
        return new Media(Input.of(address));
    }

    /**
     * The media in a channel, which is read by seeking. Each pipeline of a job opens a channel of its own, reads it on
     * one thread at a time and closes it. The name is for messages.
     */
    public static Media of(String name, Callable<? extends SeekableByteChannel> opener) {
        return new Media(Input.of(name, opener));
    }

    /** A writer of a new file, of the type that its extension names, with this many pictures a second. */
    public static MediaWriter.Settings writer(Path output, Fraction frameRate) {
        return new MediaWriter.Settings(Recipe.of(output), frameRate);
    }

    /** Like {@link #writer(Path, Fraction)}, for a whole number of pictures a second. */
    public static MediaWriter.Settings writer(Path output, int frameRate) {
        return writer(output, new Fraction(frameRate, 1));
    }

    /**
     * Lends each pipeline of a job to {@code setup} before it starts: to give it a memory budget, to listen to its bus,
     * or to send it an {@link EosEvent} later, which ends a conversion early with a playable file. It replaces an earlier setup.
     */
    public Media withSetup(Consumer<Pipeline> setup) {
        return new Media(input.with(new Input.Hooks(setup, input.hooks().warnings())));
    }

    /** Gives warnings, such as of damaged data or a stream left out, to a listener on any thread, not to the log. */
    public Media withWarningListener(Consumer<String> listener) {
        return new Media(input.with(new Input.Hooks(input.hooks().setup(), listener)));
    }

    /** Reads what the media holds, from its start and, to notice a file that is cut short, its last second. */
    public MediaInfo discover() {
        return new MediaInfo(Survey.of(input, true));
    }

    /** A conversion into a file of the type that its extension names; {@link Conversion#run()} carries it out. */
    public Conversion conversionTo(Path output) {
        return new Conversion(input, Recipe.of(output), (_, _) -> {});
    }

    /** The frames of the first video stream, upright. */
    public Frames frames() {
        return new Frames(new FrameJob(input, Span.ALL, 0, Size.ORIGINAL, (_, _) -> {}));
    }

    /** The first audio stream, resampled to a rate and mixed to a number of channels. */
    public Sound sound(int rate, int channels) {
        return new Sound(new SoundJob(input, Span.ALL, rate, channels));
    }

    /** The name or the address in quotes, with no credentials. */
    @Override
    public String toString() {
        return input.toString();
    }
}
