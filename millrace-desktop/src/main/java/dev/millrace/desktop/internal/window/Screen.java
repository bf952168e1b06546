package dev.millrace.desktop.internal.window;

import dev.millrace.wait.Scope;
import java.util.Optional;
import java.util.function.Consumer;

/** Where windows appear. */
public interface Screen {
    /** Why no window can open, if that is so. */
    Optional<String> obstacle();

    /**
     * Shows the picture in a window from its first frame until the scope is closed. {@code onClose} hears the user
     * close it, and {@code onKey} the name of each key that is pressed in it, both on the event thread.
     */
    Scope open(Picture picture, String title, Runnable onClose, Consumer<String> onKey);
}
