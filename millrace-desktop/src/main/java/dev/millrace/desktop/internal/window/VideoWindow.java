package dev.millrace.desktop.internal.window;

import dev.millrace.wait.Scope;
import java.awt.Dimension;
import java.awt.EventQueue;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.GraphicsEnvironment;
import java.awt.Rectangle;
import java.awt.Toolkit;
import java.awt.event.KeyAdapter;
import java.awt.event.KeyEvent;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import javax.swing.JComponent;
import javax.swing.JFrame;
import javax.swing.WindowConstants;
import org.jspecify.annotations.Nullable;

/** A window that opens at the size of a picture's first frame. All its work is done on the event thread. */
final class VideoWindow implements Scope {
    private static final double MOST_OF_SCREEN = 0.9;

    private final Picture picture;
    private final String title;
    private final Runnable onClose;
    private final Consumer<String> onKey;
    private final AtomicBoolean updating = new AtomicBoolean();
    private @Nullable JFrame frame;
    private boolean closed;

    VideoWindow(Picture picture, String title, Runnable onClose, Consumer<String> onKey) {
        this.picture = picture;
        this.title = title;
        this.onClose = onClose;
        this.onKey = onKey;
        picture.setListener(() -> {
            if (!updating.getAndSet(true)) {
                EventQueue.invokeLater(this::update);
            }
        });
    }

    private void update() {
        updating.set(false);
        if (frame != null) {
            frame.getContentPane().repaint();
        } else if (!closed) {
            picture.size().ifPresent(size -> frame = open(size));
        }
    }

    private JFrame open(Dimension size) {
        JComponent canvas = new JComponent() {
            @Override
            protected void paintComponent(Graphics graphics) {
                picture.paint((Graphics2D) graphics, getWidth(), getHeight());
                // X11 would otherwise hold frames back in its queue.
                Toolkit.getDefaultToolkit().sync();
            }
        };
        Rectangle room = GraphicsEnvironment.getLocalGraphicsEnvironment().getMaximumWindowBounds();
        double scale =
                Math.min(1, MOST_OF_SCREEN * Math.min(room.getWidth() / size.width, room.getHeight() / size.height));
        canvas.setPreferredSize(
                new Dimension((int) Math.ceil(size.width * scale), (int) Math.ceil(size.height * scale)));
        canvas.setOpaque(true);
        JFrame window = new JFrame(title);
        window.setContentPane(canvas);
        window.setDefaultCloseOperation(WindowConstants.DO_NOTHING_ON_CLOSE);
        window.addWindowListener(new WindowAdapter() {
            @Override
            public void windowClosing(WindowEvent event) {
                dispose();
                onClose.run();
            }
        });
        window.addKeyListener(new KeyAdapter() {
            @Override
            public void keyPressed(KeyEvent event) {
                nameOf(event).ifPresent(onKey);
            }
        });
        window.pack();
        window.setLocationRelativeTo(null);
        window.setVisible(true);
        return window;
    }

    /** X11's names, since {@link KeyEvent#getKeyText} depends on the locale. */
    static Optional<String> nameOf(KeyEvent event) {
        char typed = event.getKeyChar();
        return Optional.ofNullable(
                switch (event.getKeyCode()) {
                    case KeyEvent.VK_SPACE -> "space";
                    case KeyEvent.VK_LEFT -> "Left";
                    case KeyEvent.VK_RIGHT -> "Right";
                    case KeyEvent.VK_UP -> "Up";
                    case KeyEvent.VK_DOWN -> "Down";
                    case KeyEvent.VK_HOME -> "Home";
                    case KeyEvent.VK_ENTER -> "Return";
                    case KeyEvent.VK_ESCAPE -> "Escape";
                    default ->
                        typed == KeyEvent.CHAR_UNDEFINED || Character.isISOControl(typed)
                                ? null
                                : String.valueOf(typed);
                });
    }

    private void dispose() {
        closed = true;
        if (frame != null) {
            frame.dispose();
            frame = null;
        }
    }

    /** Does not wait, since the event thread may itself be waiting for the pipeline. */
    @Override
    public void close() {
        EventQueue.invokeLater(this::dispose);
    }
}
