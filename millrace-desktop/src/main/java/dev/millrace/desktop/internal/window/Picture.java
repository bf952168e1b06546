package dev.millrace.desktop.internal.window;

import dev.millrace.video.VideoFrame;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The frame on show. One streaming thread draws into a spare image while the event thread paints the other; this
 * object's lock guards the swap and the painting.
 */
public final class Picture {
    private @Nullable BufferedImage shown;
    private @Nullable BufferedImage spare;
    private double pixelShape = 1;
    private volatile boolean keepsShape = true;
    private volatile Runnable onChange = () -> {};

    /** Hears, on the streaming thread, that there is something new to paint. */
    public void setListener(Runnable listener) {
        onChange = listener;
    }

    void setKeepsShape(boolean keep) {
        keepsShape = keep;
        onChange.run();
    }

    /** Copies a BGRx frame. */
    void show(VideoFrame frame, double pixelAspectRatio) {
        BufferedImage next = spare;
        int width = frame.width();
        if (next == null || next.getWidth() != width || next.getHeight() != frame.height()) {
            next = new BufferedImage(width, frame.height(), BufferedImage.TYPE_INT_RGB);
        }
        int[] pixels = ((DataBufferInt) next.getRaster().getDataBuffer()).getData();
        ValueLayout.OfInt bgrx = ValueLayout.JAVA_INT_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);
        for (int y = 0; y < frame.height(); y++) {
            MemorySegment.copy(frame.plane(0), bgrx, (long) y * frame.stride(0), pixels, y * width, width);
        }
        synchronized (this) {
            spare = shown;
            shown = next;
            pixelShape = pixelAspectRatio;
        }
        onChange.run();
    }

    void clear() {
        synchronized (this) {
            shown = null;
            spare = null;
        }
        onChange.run();
    }

    /** The size in square pixels, if there is a frame. */
    public synchronized Optional<Dimension> size() {
        return Optional.ofNullable(shown)
                .map(image -> new Dimension(
                        Math.clamp(Math.round(image.getWidth() * pixelShape), 1, Integer.MAX_VALUE),
                        image.getHeight()));
    }

    /** Fills an area with the frame, centred between black bars. */
    public synchronized void paint(Graphics2D graphics, int width, int height) {
        graphics.setColor(Color.BLACK);
        graphics.fillRect(0, 0, width, height);
        if (shown instanceof BufferedImage image) {
            double shape = image.getWidth() * pixelShape / image.getHeight();
            int across = keepsShape ? (int) Math.min(width, Math.round(height * shape)) : width;
            int down = keepsShape ? (int) Math.min(height, Math.round(width / shape)) : height;
            graphics.setRenderingHint(RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_BILINEAR);
            graphics.drawImage(image, (width - across) / 2, (height - down) / 2, across, down, null);
        }
    }
}
