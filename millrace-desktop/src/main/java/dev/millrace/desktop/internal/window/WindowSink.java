package dev.millrace.desktop.internal.window;

import dev.millrace.caps.Structure;
import dev.millrace.event.EosEvent;
import dev.millrace.graph.Element;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.PipelineException;
import dev.millrace.message.ElementMessage;
import dev.millrace.node.Property;
import dev.millrace.node.State;
import dev.millrace.wait.Scope;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Shows video in a window of its own. Closing the window ends the stream at the sources, so that files are completed.
 * It posts the element messages {@code window-closed} and {@code key-press}.
 *
 * <pre>videotestsrc ! autovideosink</pre>
 */
public final class WindowSink extends PictureSink {
    private static final Property<String> TITLE = Property.ofString("title", "Millrace", "The title of the window");

    private final Supplier<String> title = declare(TITLE);
    private final Screen screen;
    private final boolean needsScreen;
    private volatile @Nullable Scope window;

    WindowSink(Screen screen, boolean needsScreen) {
        this.screen = screen;
        this.needsScreen = needsScreen;
    }

    /** One that warns and keeps time when there is no display. */
    public static Element automatic() {
        return new WindowSink(new SwingScreen(), false);
    }

    /** One that fails when there is no display. */
    public static Element required() {
        return new WindowSink(new SwingScreen(), true);
    }

    @Override
    protected void start() {
        String obstacle = screen.obstacle().orElse(null);
        if (obstacle == null) {
            Picture picture = new Picture();
            setPicture(picture);
            window = screen.open(
                    picture,
                    title.get(),
                    this::closedByUser,
                    key -> post(
                            new ElementMessage(this, Structure.of("key-press").with("key", key))));
        } else if (needsScreen) {
            throw new PipelineException(
                    "there is no display (" + obstacle + "); autovideosink and fakevideosink run without one");
        } else {
            warn("there is no display (" + obstacle + "), so the video is not shown");
        }
    }

    private void closedByUser() {
        if (window == null) {
            return;
        }
        setPicture(null);
        // Off the event thread, since a change of state may wait.
        pipeline().ifPresent(top -> Thread.ofPlatform().daemon().name(name()).start(() -> end(top)));
    }

    private void end(Pipeline top) {
        top.send(new EosEvent());
        try {
            if (top.state() == State.PAUSED) {
                top.finish(Duration.ZERO);
            }
        } catch (PipelineException onTheBusAlready) {
            return;
        }
        post(new ElementMessage(this, Structure.of("window-closed")));
    }

    @Override
    protected void stop() {
        if (window instanceof Scope open) {
            window = null;
            open.close();
        }
        super.stop();
        setPicture(null);
    }
}
