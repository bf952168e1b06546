package dev.millrace.media;

import dev.millrace.media.internal.decode.StreamKind;
import dev.millrace.media.internal.job.ConvertJob;
import dev.millrace.media.internal.job.Input;
import dev.millrace.media.internal.job.ProgressSink;
import dev.millrace.media.internal.job.Recipe;
import dev.millrace.media.internal.job.Size;
import java.time.Duration;
import java.util.function.Consumer;

/**
 * Turns media into a file. A stream is copied if the container takes it and nothing changes it, and is encoded
 * otherwise. Immutable; see {@link Media} for failures.
 *
 * <p>The output appears only when it is complete. Until then it is a hidden file {@code .millrace-PID-….part} beside
 * it, which stays only if the process is killed.
 */
public final class Conversion {
    private final Input input;
    private final Recipe recipe;
    private final ProgressSink progress;

    Conversion(Input input, Recipe recipe, ProgressSink progress) {
        this.input = input;
        this.recipe = recipe;
        this.progress = progress;
    }

    /** Scales the upright pictures to this size. A side of 0 follows from the other. */
    public Conversion withSize(int width, int height) {
        return with(recipe.withSize(new Size(width, height)));
    }

    /** Leaves out the frames that start before this time, and the sound before it. */
    public Conversion withFrom(Duration start) {
        return with(recipe.withSpan(recipe.span().withFrom(start)));
    }

    /** Leaves out the frames that start at this time or later, and the sound from it on. */
    public Conversion withTo(Duration end) {
        return with(recipe.withSpan(recipe.span().withTo(end)));
    }

    /** One of h264, h265, vp8, vp9, av1, mjpeg, png, ffv1 and raw; an encoder element; {@code copy}; or {@code none}. */
    public Conversion withVideoCodec(String name) {
        return with(recipe.withCodec(StreamKind.VIDEO, name));
    }

    /** One of aac, mp3, opus, vorbis, flac and pcm; an encoder element; {@code copy}; or {@code none}. */
    public Conversion withAudioCodec(String name) {
        return with(recipe.withCodec(StreamKind.AUDIO, name));
    }

    /** Whether an existing output is replaced rather than refused. The input never is. */
    public Conversion withOverwrite(boolean overwrite) {
        return with(recipe.withOverwrite(overwrite));
    }

    /** The listener is called often, on streaming threads but one at a time, and must not block. */
    public Conversion withProgressListener(Consumer<Progress> listener) {
        return new Conversion(input, recipe, Progress.reportingTo(listener));
    }

    private Conversion with(Recipe changed) {
        return new Conversion(input, changed, progress);
    }

    /** The pipeline as a launch line, without credentials. It reads the start of the input to choose. */
    public String launchLine() {
        return ConvertJob.launchLine(input, recipe);
    }

    /** Writes the file. */
    public void run() {
        ConvertJob.run(input, recipe, progress);
    }
}
