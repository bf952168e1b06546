package dev.millrace.desktop.internal.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.graph.Pipeline;
import dev.millrace.message.ElementMessage;
import dev.millrace.message.WarningMessage;
import dev.millrace.node.State;
import dev.millrace.testkit.TestClock;
import dev.millrace.time.ClockTime;
import dev.millrace.wait.Scope;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WindowSinkTest {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private static final class TestScreen implements Screen {
        volatile String obstacle;
        volatile Runnable close;
        volatile Consumer<String> press;
        final AtomicInteger windows = new AtomicInteger();

        @Override
        public Optional<String> obstacle() {
            return Optional.ofNullable(obstacle);
        }

        @Override
        public Scope open(Picture picture, String title, Runnable onClose, Consumer<String> onKey) {
            close = onClose;
            press = onKey;
            windows.incrementAndGet();
            return windows::decrementAndGet;
        }
    }

    private final TestScreen screen = new TestScreen();

    private Pipeline show(String source, boolean needsScreen) {
        Pipeline pipeline = new Pipeline();
        pipeline.addLinked(Millrace.parseBin(source), new WindowSink(screen, needsScreen));
        return pipeline;
    }

    @ParameterizedTest
    @CsvSource({"PLAYING, false", "PAUSED, false", "PLAYING, true"})
    void closingTheWindowEndsAnEndlessStream(State state, boolean live) {
        try (Pipeline pipeline = show("videotestsrc is-live=" + live, true)) {
            pipeline.setState(state);
            assertThat(pipeline.awaitState(PATIENCE)).isTrue();
            screen.press.accept("space");
            screen.close.run();
            assertThat(pipeline.awaitEnd(PATIENCE)).isTrue();
            assertThat(pipeline.bus()
                            .poll(ElementMessage.class, PATIENCE)
                            .orElseThrow()
                            .structure()
                            .getString("key"))
                    .contains("space");
            assertThat(pipeline.bus()
                            .poll(ElementMessage.class, PATIENCE)
                            .orElseThrow()
                            .structure()
                            .name())
                    .isEqualTo("window-closed");
        }
        assertThat(screen.windows).hasValue(0);
    }

    @Test
    void withNoDisplayItWarnsAndKeepsTime() {
        screen.obstacle = "DISPLAY is not set";
        TestClock clock = new TestClock();
        try (Pipeline pipeline = show("videotestsrc num-buffers=1 ! video/x-raw,framerate=1/1", false)) {
            pipeline.useClock(clock);
            pipeline.play();
            assertThat(clock.crank()).isEqualTo(ClockTime.SECOND);
            assertThat(pipeline.awaitEnd(PATIENCE)).isTrue();
            assertThat(pipeline.bus()
                            .poll(WarningMessage.class, PATIENCE)
                            .orElseThrow()
                            .text())
                    .contains("no display", "DISPLAY is not set");
        }
    }

    @Test
    void aSinkThatWasAskedForByNameFailsWithNoDisplay() {
        screen.obstacle = "DISPLAY is not set";
        try (Pipeline pipeline = show("videotestsrc", true)) {
            assertThatThrownBy(pipeline::play).hasMessageContainingAll("no display", "autovideosink");
        }
    }
}
