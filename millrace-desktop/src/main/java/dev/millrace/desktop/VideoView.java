package dev.millrace.desktop;

import dev.millrace.desktop.internal.window.Picture;
import dev.millrace.desktop.internal.window.PictureSink;
import dev.millrace.graph.Element;
import java.awt.Dimension;
import java.awt.Graphics;
import java.awt.Graphics2D;
import javax.swing.JComponent;

/**
 * A Swing component that shows the video that reaches its {@link #sink()}, centred between black bars. It is black
 * while the sink is stopped. Use it on the event thread, like any component; the sink is thread-safe and never waits
 * for that thread, so a pipeline may be closed on it.
 */
public final class VideoView extends JComponent {
    private static final long serialVersionUID = 1;

    private final transient Picture picture = new Picture();
    private final transient Element sink = new PictureSink(picture);

    /** A black view with a new sink, which is in no pipeline yet. */
    public VideoView() {
        sink.setTypeName("videoview");
        setOpaque(true);
        picture.setListener(this::repaint);
    }

    /**
     * The element that feeds this view, with the properties of {@code autovideosink} except the title. It takes raw
     * video of any format. Add it to a pipeline, or set it as the {@code video-sink} of a {@code playbin}.
     */
    public Element sink() {
        return sink;
    }

    /** Unless one was set, the size of the video in square pixels, or 640 by 360 while there is none. */
    @Override
    public Dimension getPreferredSize() {
        return isPreferredSizeSet() ? super.getPreferredSize() : picture.size().orElse(new Dimension(640, 360));
    }

    @Override
    protected void paintComponent(Graphics graphics) {
        Graphics2D own = (Graphics2D) graphics.create();
        try {
            picture.paint(own, getWidth(), getHeight());
        } finally {
            own.dispose();
        }
    }
}
