package dev.millrace.cli.media;

import dev.millrace.media.Conversion;
import dev.millrace.media.Media;
import dev.millrace.media.Progress;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code millrace convert IN OUT}. */
@Command(
        name = "convert",
        sortOptions = false,
        customSynopsis = {
            "millrace convert [OPTION]... IN OUT",
            "       millrace convert [OPTION]... --out-dir DIR IN..."
        },
        description = "Converts, cuts or resizes media; streams that fit and do not change are copied.")
public final class ConvertCommand extends WritingCommand {
    @Option(
            names = "--video-codec",
            paramLabel = "C",
            description = "h264, h265, vp8, vp9, av1, mjpeg, png, ffv1, raw, an encoder element, copy or none.")
    private @Nullable String videoCodec;

    @Option(
            names = "--audio-codec",
            paramLabel = "C",
            description = "aac, mp3, opus, vorbis, flac, pcm, an encoder element, copy or none.")
    private @Nullable String audioCodec;

    public ConvertCommand() {}

    private Conversion conversion(Media input, Path output) {
        Conversion job =
                input.conversionTo(output).withSize(size.width(), size.height()).withOverwrite(overwrite);
        job = from == null ? job : job.withFrom(from);
        job = to == null ? job : job.withTo(to);
        job = videoCodec == null ? job : job.withVideoCodec(videoCodec);
        return audioCodec == null ? job : job.withAudioCodec(audioCodec);
    }

    @Override
    String usualFormat() {
        return "mp4";
    }

    @Override
    boolean writesSeveral() {
        return false;
    }

    @Override
    String settings() {
        return videoCodec + " " + audioCodec;
    }

    @Override
    void check(Media input, Path output) {
        conversion(input, output);
    }

    @Override
    String launchLine(Media input, Path output) {
        return conversion(input, output).launchLine();
    }

    @Override
    void write(Media input, Path output, Consumer<Progress> progress) {
        conversion(input, output).withProgressListener(progress).run();
    }
}
