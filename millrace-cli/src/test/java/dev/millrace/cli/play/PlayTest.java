package dev.millrace.cli.play;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.Millrace;
import dev.millrace.cli.Main;
import dev.millrace.graph.Pipeline;
import dev.millrace.message.AsyncDoneMessage;
import dev.millrace.node.State;
import dev.millrace.testkit.TestClock;
import dev.millrace.time.ClockTime;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlayTest {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    @TempDir
    Path folder;

    private final ByteArrayOutputStream err = new ByteArrayOutputStream();

    private Path tone(String name, int seconds) {
        Path file = folder.resolve(name);
        try (Pipeline writer = Millrace.parse(
                "audiotestsrc num-buffers=? samplesperbuffer=1000 ! audio/x-raw,format=S16LE,rate=1000,channels=1 ! wavenc ! filesink location=?",
                seconds,
                file)) {
            writer.run();
        }
        return file;
    }

    private int play(String... arguments) {
        PrintStream printed = new PrintStream(err, true, StandardCharsets.UTF_8);
        return Main.run(Stream.concat(Stream.of("play"), Stream.of(arguments)).toList(), printed, printed);
    }

    @Test
    void aFileThatFailsDoesNotStopTheNext() throws IOException {
        Path good = tone("50% of #1?.wav", 2);
        Path copy = folder.resolve("heard.raw");
        int status = play(
                "--volume",
                "0",
                "--audio-sink",
                "filesink location=\"" + copy + "\"",
                folder.resolve("missing.mp4").toString(),
                good.toString());
        assertThat(status).isOne();
        assertThat(err.toString(StandardCharsets.UTF_8))
                .contains("missing.mp4", "no such file", "Playing " + good)
                .doesNotContain("\tat ");
        assertThat(Files.readAllBytes(copy)).hasSize(4000).containsOnly(0);
    }

    @Test
    void contradictoryOptionsAreWrongUsage() {
        assertThat(play("--no-video", "--no-audio", "x")).isEqualTo(2);
        assertThat(play("--volume", "NaN", "x")).isEqualTo(2);
    }

    @Test
    void keysPauseSeekAndQuit() throws Exception {
        try (Pipeline pipeline = Millrace.parse(
                "playbin name=p uri=? audio-sink=fakeaudiosink",
                tone("long.wav", 200).toUri())) {
            pipeline.useClock(new TestClock());
            Semaphore prerolls = new Semaphore(0);
            pipeline.bus().addSyncHandler(message -> {
                prerolls.release(message instanceof AsyncDoneMessage ? 1 : 0);
                return true;
            });
            BlockingQueue<String> lines = new LinkedBlockingQueue<>();
            PrintWriter terminal = new PrintWriter(new StringWriter()) {
                @Override
                public void print(String text) {
                    lines.add(text.replaceAll("\r|\033\\[K", ""));
                }
            };
            Player player = new Player(pipeline, pipeline.element("p"), new Display(terminal, false, true));
            CompletableFuture<Boolean> more =
                    CompletableFuture.supplyAsync(player::run, task -> new Thread(task).start());
            assertThat(prerolls.tryAcquire(PATIENCE.toSeconds(), TimeUnit.SECONDS))
                    .isTrue();
            for (String step : List.of(
                    "=0:00:00.0 / 0:03:20.0",
                    "space 0=0:00:00.0 / 0:03:20.0  paused",
                    "Up Up Right Left Left=0:01:50.0 / 0:03:20.0  paused",
                    "Down - -=0:00:50.0 / 0:03:20.0  paused  volume 80%",
                    "Down m space=0:00:00.0 / 0:03:20.0  muted")) {
                Stream.of(step.split("=", -1)[0].split(" ", -1)).forEach(player::press);
                String line;
                do {
                    line = lines.poll(PATIENCE.toSeconds(), TimeUnit.SECONDS);
                    assertThat(line).as(step).isNotNull();
                } while (!step.endsWith("=" + line));
                if (line.contains("paused")) {
                    // The status runs ahead of a seek that is under way.
                    String expected = line.substring(0, 9);
                    while (!pipeline.position()
                            .map(at -> ClockTime.format(at.toNanos()))
                            .orElse("")
                            .startsWith(expected)) {
                        assertThat(prerolls.tryAcquire(PATIENCE.toSeconds(), TimeUnit.SECONDS))
                                .as(step)
                                .isTrue();
                    }
                    assertThat(pipeline.state()).isEqualTo(State.PAUSED);
                }
            }
            player.press("q");
            assertThat(more.get()).isFalse();
        }
    }

    @Test
    void terminalSequencesBecomeTheNamesOfKeys() {
        List<String> keys = new ArrayList<>();
        Keyboard.read(
                new ByteArrayInputStream(" \033[C\033OD\033[1;5A\033[15~\nq\033".getBytes(StandardCharsets.US_ASCII)),
                keys::add);
        assertThat(keys).containsExactly("space", "Right", "Left", "Up", "q", "Escape");
    }
}
