package dev.millrace.cli.play;

import dev.millrace.caps.Structure;
import dev.millrace.cli.support.Terminal;
import dev.millrace.graph.Element;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.PipelineException;
import dev.millrace.message.AsyncDoneMessage;
import dev.millrace.message.BufferingMessage;
import dev.millrace.message.ElementMessage;
import dev.millrace.message.EosMessage;
import dev.millrace.message.ErrorMessage;
import dev.millrace.message.Message;
import dev.millrace.message.StallMessage;
import dev.millrace.message.WarningMessage;
import dev.millrace.node.State;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** One file's playback: follows the bus, on which the keys of the terminal and the window both arrive. */
final class Player {
    static final double LOUDEST = 10;

    private static final String KEY_PRESS = "key-press";
    private static final Duration TICK = Duration.ofMillis(100);
    private static final Duration STEP = Duration.ofSeconds(10);
    private static final Duration LEAP = Duration.ofMinutes(1);

    private final Pipeline pipeline;
    private final Element playbin;
    private final Display display;
    private boolean paused;
    private boolean buffering;
    private boolean prerolled;

    /** Where to go once the pipeline has prerolled; keys that come meanwhile add up. */
    private @Nullable Duration wanted;

    /** Where the seek that is under way leads. */
    private Duration sought = Duration.ZERO;

    private enum Outcome {
        GO_ON,
        NEXT,
        QUIT
    }

    Player(Pipeline pipeline, Element playbin, Display display) {
        this.pipeline = pipeline;
        this.playbin = playbin;
        this.display = display;
    }

    /** Any thread. */
    void press(String key) {
        pipeline.post(new ElementMessage(pipeline, Structure.of(KEY_PRESS).with("key", key)));
    }

    /**
     * Plays to the end; false if the user has quit.
     *
     * @throws PipelineException with the first error
     */
    boolean run() {
        try {
            pipeline.play();
            Outcome outcome = Outcome.GO_ON;
            while (outcome == Outcome.GO_ON) {
                Message message = pipeline.bus().poll(TICK).orElse(null);
                outcome = message == null ? Outcome.GO_ON : handle(message);
                if (outcome == Outcome.GO_ON && wanted != null && (prerolled || pipeline.isLive())) {
                    outcome = seek(wanted);
                }
                display.status(this::status);
            }
            return outcome == Outcome.NEXT;
        } finally {
            display.clearStatus();
        }
    }

    private Outcome handle(Message message) {
        switch (message) {
            case EosMessage _ -> {
                return Outcome.NEXT;
            }
            case ErrorMessage error -> throw new PipelineException(error.text());
            case StallMessage stall -> throw new PipelineException(stall.report());
            case WarningMessage warning -> display.warning(warning.text());
            case AsyncDoneMessage _ -> prerolled = true;
            case BufferingMessage fill
            when !pipeline.isLive() -> {
                buffering = fill.buffering().percent() < 100;
                applyState();
            }
            case ElementMessage news
            when news.structure().name().equals("window-closed") -> {
                return Outcome.QUIT;
            }
            case ElementMessage news
            when news.structure().name().equals(KEY_PRESS) -> {
                return obey(news.structure().getString("key").orElse(""));
            }
            default -> {}
        }
        return Outcome.GO_ON;
    }

    private Outcome obey(String key) {
        switch (key) {
            case "q", "Q", "Escape" -> {
                return Outcome.QUIT;
            }
            case "n", ">" -> {
                return Outcome.NEXT;
            }
            case "space", "p" -> {
                paused = !paused;
                applyState();
            }
            case "Right" -> move(STEP);
            case "Left" -> move(STEP.negated());
            case "Up" -> move(LEAP);
            case "Down" -> move(LEAP.negated());
            case "0", "Home" -> wanted = Duration.ZERO;
            case "+", "=" -> changeVolume(1);
            case "-" -> changeVolume(-1);
            case "m" -> playbin.set("mute", !(Boolean) playbin.get("mute"));
            default -> {}
        }
        return Outcome.GO_ON;
    }

    private void applyState() {
        pipeline.setState(paused || buffering ? State.PAUSED : State.PLAYING);
    }

    private void changeVolume(int tenths) {
        playbin.set(
                "volume", Math.clamp((Math.round((Double) playbin.get("volume") * 10) + tenths) / 10.0, 0, LOUDEST));
    }

    private Duration position() {
        return wanted != null ? wanted : prerolled ? pipeline.position().orElse(sought) : sought;
    }

    private void move(Duration distance) {
        Duration target = position().plus(distance);
        wanted = target.isNegative() ? Duration.ZERO : target;
    }

    private Outcome seek(Duration target) {
        wanted = null;
        if (pipeline.duration()
                .filter(length -> length.isPositive() && target.compareTo(length) >= 0)
                .isPresent()) {
            return Outcome.NEXT;
        } else if (pipeline.seek(target)) {
            sought = target;
            prerolled = false;
        } else {
            display.warning("this stream cannot seek");
        }
        return Outcome.GO_ON;
    }

    private String status() {
        double volume = (Double) playbin.get("volume");
        return Terminal.position(position(), pipeline.duration())
                + (paused ? "  paused" : buffering ? "  buffering" : "")
                + ((Boolean) playbin.get("mute")
                        ? "  muted"
                        : volume == 1 ? "" : "  volume " + Math.round(volume * 100) + "%");
    }
}
