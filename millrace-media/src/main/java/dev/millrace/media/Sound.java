package dev.millrace.media;

import dev.millrace.audio.AudioFrames;
import dev.millrace.graph.PipelineException;
import dev.millrace.media.internal.job.SoundJob;
import dev.millrace.media.internal.job.Span;
import dev.millrace.memory.Memory;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** Takes sound as floats from -1 to 1, with the channels interleaved. Immutable; see {@link Media} for failures. */
public final class Sound {
    private final SoundJob job;

    Sound(SoundJob job) {
        this.job = job;
    }

    /** Leaves out the samples before this time. */
    public Sound withFrom(Duration start) {
        return with(job.span().withFrom(start));
    }

    /** Leaves out the samples from this time on. */
    public Sound withTo(Duration end) {
        return with(job.span().withTo(end));
    }

    private Sound with(Span span) {
        return new Sound(new SoundJob(job.input(), span, job.rate(), job.channels()));
    }

    /** The pipeline as a launch line, without credentials. */
    public String launchLine() {
        return job.launchLine();
    }

    /** The samples in pieces of any length, decoded as they are taken. Close the stream if it is not read to its end. */
    public Stream<float[]> stream() {
        return job.open().stream(sample -> {
            try (AudioFrames frames = AudioFrames.read(sample)) {
                return frames.toFloats();
            }
        });
    }

    /** All the samples, which must fit in the heap twice. */
    public float[] toArray() {
        try (Stream<float[]> stream = stream()) {
            List<float[]> pieces = stream.toList();
            long length = pieces.stream().mapToLong(piece -> piece.length).sum();
            if (length > Memory.MAX_SIZE) {
                throw new PipelineException(
                        "the sound of " + job.input() + " is too long for one array; read it as a stream");
            }
            java.nio.FloatBuffer all = java.nio.FloatBuffer.allocate((int) length);
            pieces.forEach(all::put);
            return all.array();
        }
    }
}
