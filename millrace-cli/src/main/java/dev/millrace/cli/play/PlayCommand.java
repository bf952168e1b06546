package dev.millrace.cli.play;

import dev.millrace.Millrace;
import dev.millrace.cli.support.Failures;
import dev.millrace.cli.support.Inputs;
import dev.millrace.cli.support.Interrupts;
import dev.millrace.graph.Element;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.PipelineException;
import dev.millrace.wait.Scope;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code millrace play FILE...}. */
@Command(
        name = "play",
        description = "Plays files or addresses in a window and on the speakers.",
        footerHeading = "%nKeys, in the terminal or the window:%n",
        footer = {
            "  space        pause or resume",
            "  left, right  back or on 10 seconds",
            "  down, up     back or on 1 minute",
            "  0            back to the start",
            "  -, +, m      quieter, louder, mute",
            "  n            next file",
            "  q            quit"
        })
public final class PlayCommand implements Callable<Integer> {
    @Parameters(arity = "1..*", paramLabel = "FILE", description = "Files or addresses, played in turn.")
    private List<String> inputs = new ArrayList<>();

    @Option(names = "--volume", paramLabel = "FACTOR", description = "From 0 to 10; 1 by default.")
    private double volume = 1;

    @Option(names = "--no-video", description = "Plays only the sound.")
    private boolean noVideo;

    @Option(names = "--no-audio", description = "Plays only the video.")
    private boolean noAudio;

    @Option(
            names = {"--video-sink", "--videosink"},
            paramLabel = "LINE",
            description = "A launch line to send the video to.")
    private String videoSink = "";

    @Option(
            names = {"--audio-sink", "--audiosink"},
            paramLabel = "LINE",
            description = "A launch line to send the sound to.")
    private String audioSink = "";

    @Option(
            names = {"-q", "--quiet"},
            description = "Prints only warnings and errors.")
    private boolean quiet;

    @Spec
    private @Nullable CommandSpec spec;

    private volatile @Nullable Player player;
    private boolean mute;

    public PlayCommand() {}

    @Override
    public Integer call() {
        var commandLine = Objects.requireNonNull(spec).commandLine();
        if (noVideo && noAudio) {
            throw new ParameterException(commandLine, "--no-video with --no-audio leaves nothing to play");
        } else if (!(volume >= 0 && volume <= Player.LOUDEST)) {
            throw new ParameterException(commandLine, "--volume goes from 0 to 10, and 1 leaves the sound as it is");
        }
        PrintWriter err = commandLine.getErr();
        int status = 0;
        try (Scope _ = Interrupts.onFirst(() -> press("q"));
                Keyboard keyboard = Keyboard.open(this::press)) {
            Display display = new Display(err, quiet, keyboard.isOpen());
            if (keyboard.isOpen()) {
                display.note("Keys: space pauses, the arrows seek, + and - set the volume, m mutes, n skips, q quits.");
            }
            boolean more = true;
            for (int i = 0; more && i < inputs.size() && !Interrupts.happened(); i++) {
                try {
                    more = play(inputs.get(i), display);
                } catch (PipelineException | IllegalArgumentException e) {
                    display.problem(Failures.describe(e));
                    status = Failures.FAILED;
                }
            }
        }
        return status;
    }

    /** False if the user has quit. */
    private boolean play(String input, Display display) {
        boolean isAddress = Inputs.isAddress(input);
        String address =
                isAddress ? input : Path.of(input).toAbsolutePath().toUri().toString();
        try (Pipeline pipeline = new Pipeline()) {
            Element playbin = pipeline.add(Millrace.create("playbin"));
            playbin.set("uri", address);
            playbin.set("flags", noVideo ? "audio" : noAudio ? "video" : "video+audio");
            playbin.set("video-sink", videoSink);
            playbin.set("audio-sink", audioSink);
            playbin.set("volume", volume);
            playbin.set("mute", mute);
            // An address may hold a password, before its host or in its query.
            display.note("Playing "
                    + (isAddress ? input.replaceFirst("//[^/]*@", "//").replaceFirst("\\?.*", "") : input));
            Player current = new Player(pipeline, playbin, display);
            player = current;
            boolean more = !Interrupts.happened() && current.run();
            volume = (Double) playbin.get("volume");
            mute = (Boolean) playbin.get("mute");
            return more;
        } finally {
            player = null;
        }
    }

    private void press(String key) {
        if (player instanceof Player current) {
            current.press(key);
        }
    }
}
