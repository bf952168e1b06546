package dev.millrace.cli.media;

import dev.millrace.media.Frames;
import dev.millrace.media.Media;
import dev.millrace.media.Progress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code millrace frames IN OUT}. */
@Command(
        name = "frames",
        sortOptions = false,
        customSynopsis = {"millrace frames [OPTION]... IN OUT", "       millrace frames [OPTION]... --out-dir DIR IN..."
        },
        description = {
            "Saves upright frames of a video as PNG or JPEG files.",
            "In OUT, %%d or %%04d stands for a number that counts from 0. With neither --at nor --every, a numbered OUT gets every frame, and a plain one the first."
        })
public final class FramesCommand extends WritingCommand {
    @Option(
            names = "--at",
            paramLabel = "T",
            converter = Arguments.Time.class,
            description = "Take the one frame that shows at this time.")
    private @Nullable Duration at;

    @Option(
            names = "--every",
            paramLabel = "D",
            converter = Arguments.Time.class,
            description = "Take the frames that show at 0, D, 2D and so on.")
    private @Nullable Duration every;

    public FramesCommand() {}

    private Frames frames(Media input) {
        if (at != null && (every != null || from != null || to != null)) {
            throw new IllegalArgumentException("--at takes one frame, so it does not go with --every, --from or --to");
        }
        Frames job = input.frames().withSize(size.width(), size.height()).withOverwrite(overwrite);
        job = from == null ? job : job.withFrom(from);
        job = to == null ? job : job.withTo(to);
        job = every == null ? job : job.withEvery(every);
        return at == null ? job : job.withOnlyAt(at);
    }

    @Override
    String usualFormat() {
        return "png";
    }

    @Override
    boolean writesSeveral() {
        return at == null;
    }

    @Override
    Path literal(Path file) {
        return file.resolveSibling(String.valueOf(file.getFileName()).replace("%", "%%"));
    }

    @Override
    String settings() {
        return at + " " + every;
    }

    @Override
    void check(Media input, Path output) {
        launchLine(input, output);
    }

    @Override
    String launchLine(Media input, Path output) {
        return frames(input).launchLine(output);
    }

    @Override
    void write(Media input, Path output, Consumer<Progress> progress) {
        frames(input).withProgressListener(progress).saveTo(output);
    }
}
