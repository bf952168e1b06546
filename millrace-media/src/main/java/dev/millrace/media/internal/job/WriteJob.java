package dev.millrace.media.internal.job;

import dev.millrace.Millrace;
import dev.millrace.audio.AudioFrames;
import dev.millrace.audio.AudioInfo;
import dev.millrace.caps.Fraction;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.PipelineException;
import dev.millrace.media.internal.decode.StreamKind;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.Sample;
import dev.millrace.time.ClockTime;
import dev.millrace.video.VideoInfo;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Makes a file of pictures and sound. A muxer needs its streams in step, and the application may write all of one
 * before any of the other, so each goes to a draft of its own and the two are joined at the end. Not thread-safe.
 */
public final class WriteJob implements AutoCloseable {
    private final Recipe recipe;
    private final Fraction frameRate;
    private @Nullable Spool pictures;
    private @Nullable Spool sound;
    private @Nullable AudioInfo soundInfo;
    private long frames;
    private long samples;

    public WriteJob(Recipe recipe, Fraction frameRate) {
        this.recipe = recipe;
        this.frameRate = frameRate;
        new Draft(recipe.output(), recipe.overwrite(), Optional.empty()).close();
    }

    /** Borrows a sample of raw video. */
    public void addPicture(Sample picture) {
        VideoInfo info = VideoInfo.fromCaps(picture.caps()).withFrameRate(frameRate);
        if (pictures == null) {
            checkHolds(StreamKind.VIDEO);
            pictures = new Spool(recipe, file -> pictureChain(recipe, new Size(info.width(), info.height()), file));
        }
        long pts = timeOf(frames++);
        pictures.push(
                picture.buffer().copy().setPts(pts).setDts(ClockTime.NONE).setDuration(timeOf(frames) - pts),
                info.toCaps());
    }

    /** Later pictures of another size are fitted into that of the first. */
    private static String pictureChain(Recipe recipe, Size first, Path file) {
        return "videoscale ! video/x-raw" + first.fields() + ",pixel-aspect-ratio=1/1 ! "
                + recipe.encodeVideo(first, first) + " ! " + recipe.tail(file);
    }

    public static String launchLine(Recipe recipe, Size first) {
        return Spool.SOURCE + pictureChain(recipe, first, recipe.output());
    }

    private long timeOf(long frame) {
        return ClockTime.scale(frame, frameRate.denominator() * ClockTime.SECOND, frameRate.numerator());
    }

    public void addSound(float[] interleaved, AudioInfo info) {
        if (sound == null) {
            checkHolds(StreamKind.AUDIO);
            soundInfo = info;
            sound = new Spool(recipe, file -> "wavenc ! filesink location=" + Input.quote(file));
        } else if (!info.equals(soundInfo)) {
            throw new IllegalArgumentException(
                    "the rate and the channels of the sound cannot change from " + soundInfo + " to " + info);
        }
        Buffer buffer = Buffer.allocate((long) interleaved.length * Float.BYTES);
        try (AudioFrames target = AudioFrames.write(buffer, info)) {
            target.set(interleaved);
        }
        long pts = info.framesToTime(samples);
        samples += interleaved.length / info.channels();
        sound.push(buffer.setPts(pts).setDuration(info.framesToTime(samples) - pts), info.toCaps());
    }

    private void checkHolds(StreamKind kind) {
        if (recipe.container().usualCodec(kind).isEmpty()) {
            throw new IllegalArgumentException("\"" + recipe.output() + "\" cannot hold "
                    + kind.name().toLowerCase(Locale.ROOT) + "; use .mp4, .mkv or .webm");
        }
    }

    /** Completes the file and gives it its name. */
    public void finish() {
        if (pictures != null) {
            pictures.finish();
        }
        if (sound != null) {
            sound.finish();
            join(sound.draft.path());
        } else if (pictures != null) {
            pictures.draft.commit();
        } else {
            throw new PipelineException("nothing was written, so \"" + recipe.output() + "\" was not made");
        }
    }

    private void join(Path wave) {
        try (Draft draft = new Draft(recipe.output(), recipe.overwrite(), Optional.empty())) {
            String line = recipe.tail(draft.path())
                    + (pictures == null
                            ? ""
                            : "  filesrc location=" + Input.quote(pictures.draft.path()) + " ! parsebin ! queue ! m.")
                    + "  filesrc location=" + Input.quote(wave) + " ! wavparse ! "
                    + recipe.encodeAudio(Optional.empty()) + " ! queue ! m.";
            try (Pipeline pipeline = Millrace.parse(line)) {
                pipeline.run();
            } catch (PipelineException e) {
                throw draft.renamed(e);
            }
            draft.commit();
        }
    }

    /** Deletes the drafts. */
    @Override
    public void close() {
        try (Spool _ = pictures;
                Spool _ = sound) {
            pictures = null;
            sound = null;
        }
    }
}
