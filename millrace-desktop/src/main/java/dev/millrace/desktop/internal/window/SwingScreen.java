package dev.millrace.desktop.internal.window;

import dev.millrace.wait.Scope;
import java.awt.AWTError;
import java.awt.GraphicsEnvironment;
import java.util.Optional;
import java.util.function.Consumer;

/** The desktop, through Swing. */
final class SwingScreen implements Screen {
    @Override
    public Optional<String> obstacle() {
        try {
            if (GraphicsEnvironment.isHeadless()) {
                return Optional.of(
                        System.getenv("DISPLAY") instanceof String display && !display.isBlank()
                                ? "this Java runtime is headless; use a full one, without -Djava.awt.headless"
                                : "DISPLAY is not set");
            }
            GraphicsEnvironment.getLocalGraphicsEnvironment().getDefaultScreenDevice();
            return Optional.empty();
        } catch (AWTError | NoClassDefFoundError e) {
            return Optional.of("the display " + System.getenv("DISPLAY") + " does not answer");
        } catch (LinkageError e) {
            return Optional.of("Java's window libraries cannot be loaded: " + e.getMessage());
        }
    }

    @Override
    public Scope open(Picture picture, String title, Runnable onClose, Consumer<String> onKey) {
        return new VideoWindow(picture, title, onClose, onKey);
    }
}
