package dev.millrace.media;

import dev.millrace.audio.AudioFormat;
import dev.millrace.audio.AudioInfo;
import dev.millrace.caps.Fraction;
import dev.millrace.graph.PipelineException;
import dev.millrace.media.internal.decode.StreamKind;
import dev.millrace.media.internal.job.Recipe;
import dev.millrace.media.internal.job.Size;
import dev.millrace.media.internal.job.WriteJob;
import dev.millrace.memory.Sample;
import dev.millrace.video.VideoFrame;
import java.awt.image.BufferedImage;

/**
 * Makes a file of pictures and sound, which both start at zero and may be written in any order. The file appears when
 * the writer is closed. A write blocks while the encoder is behind, and throws {@link PipelineException} once it has
 * failed. Use it on one thread at a time.
 */
public final class MediaWriter implements AutoCloseable {
    private final WriteJob job;
    private boolean closed;

    /** The settings of a writer; see {@link Media#writer}. Immutable. */
    public static final class Settings {
        private final Recipe recipe;
        private final Fraction frameRate;

        Settings(Recipe recipe, Fraction frameRate) {
            if (frameRate.numerator() <= 0) {
                throw new IllegalArgumentException("the frame rate must be above zero, not " + frameRate);
            }
            this.recipe = recipe;
            this.frameRate = frameRate;
        }

        /** A codec or an encoder element, as for {@link Conversion#withVideoCodec}. */
        public Settings withVideoCodec(String name) {
            return new Settings(recipe.withEncoding(StreamKind.VIDEO, name), frameRate);
        }

        /** A codec or an encoder element, as for {@link Conversion#withAudioCodec}. */
        public Settings withAudioCodec(String name) {
            return new Settings(recipe.withEncoding(StreamKind.AUDIO, name), frameRate);
        }

        /** Whether an existing output is replaced rather than refused. */
        public Settings withOverwrite(boolean overwrite) {
            return new Settings(recipe.withOverwrite(overwrite), frameRate);
        }

        /** The pipeline that encodes pictures of this size, as a launch line. */
        public String launchLine(int width, int height) {
            return WriteJob.launchLine(recipe, new Size(width, height));
        }

        /** A writer, which the caller must close. */
        public MediaWriter open() {
            return new MediaWriter(new WriteJob(recipe, frameRate));
        }
    }

    private MediaWriter(WriteJob job) {
        this.job = job;
    }

    /** Adds a copy of a picture. The first sets the size of the video, and others are fitted into that. */
    public void write(BufferedImage image) {
        try (Sample sample = VideoFrame.sampleOf(image)) {
            write(sample);
        }
    }

    /** Borrows a sample of raw video and adds it as the next picture, whatever its timestamp. */
    public void write(Sample picture) {
        attempt(() -> job.addPicture(picture));
    }

    /** Adds a copy of interleaved samples from -1 to 1. The rate and the channels must be the same in every call. */
    public void writeSound(float[] samples, int rate, int channels) {
        AudioInfo info = AudioInfo.of(AudioFormat.F32LE, rate, channels);
        if (samples.length % channels != 0) {
            throw new IllegalArgumentException(
                    samples.length + " samples cannot be shared out between " + channels + " channels");
        } else if (samples.length > 0) {
            attempt(() -> job.addSound(samples, info));
        }
    }

    private void attempt(Runnable write) {
        if (closed) {
            throw new IllegalStateException("this writer is closed, or has failed");
        }
        try {
            write.run();
        } catch (PipelineException | java.util.concurrent.CancellationException e) {
            discard();
            throw e;
        }
    }

    /** Closes the writer without making the file. */
    public void discard() {
        closed = true;
        job.close();
    }

    /** Completes the file, unless a write has failed. Closing again does nothing. */
    @Override
    public void close() {
        if (!closed) {
            closed = true;
            try (job) {
                job.finish();
            }
        }
    }
}
