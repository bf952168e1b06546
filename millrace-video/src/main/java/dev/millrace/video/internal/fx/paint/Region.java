package dev.millrace.video.internal.fx.paint;

import dev.millrace.video.VideoInfo;

/** A rectangle of pixels. */
public record Region(int x, int y, int width, int height) {
    public static final Region EMPTY = new Region(0, 0, 0, 0);

    public static Region of(VideoInfo info) {
        return new Region(0, 0, info.width(), info.height());
    }

    public int right() {
        return x + width;
    }

    public int bottom() {
        return y + height;
    }

    public boolean isEmpty() {
        return width <= 0 || height <= 0;
    }

    public boolean contains(Region other) {
        return x <= other.x && y <= other.y && right() >= other.right() && bottom() >= other.bottom();
    }

    /** The part that lies inside a frame. */
    public Region within(VideoInfo frame) {
        int left = Math.max(0, x);
        int top = Math.max(0, y);
        long right = Math.min(frame.width(), (long) x + width);
        long bottom = Math.min(frame.height(), (long) y + height);
        return right <= left || bottom <= top ? EMPTY : new Region(left, top, (int) right - left, (int) bottom - top);
    }
}
