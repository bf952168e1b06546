package dev.millrace.gl.internal;

import dev.millrace.node.Property;
import java.util.Arrays;

/** A way to turn or mirror a picture, under the names of {@code video-direction}. */
enum Orientation implements Property.Choice {
    // The column and row to read for the output pixel x,y, where w,h is the input's last pixel.
    IDENTITY("identity", "rotate-0", "x, y"),
    RIGHT("90r", "rotate-90", "y, h - x"),
    HALF_TURN("180", "rotate-180", "w - x, h - y"),
    LEFT("90l", "rotate-270", "w - y, x"),
    HORIZONTAL("horiz", "flip-rotate-0", "w - x, y"),
    VERTICAL("vert", "flip-rotate-180", "x, h - y"),
    TRANSPOSE("ul-lr", "flip-rotate-270", "y, x"),
    TRANSVERSE("ur-ll", "flip-rotate-90", "w - y, h - x"),
    AUTO("auto", "", "x, y");

    private final String nick;
    final String tag;
    final String source;

    /** The same ways in the same order, under the names of {@code method}. */
    enum Method {
        NONE,
        CLOCKWISE,
        ROTATE_180,
        COUNTERCLOCKWISE,
        HORIZONTAL_FLIP,
        VERTICAL_FLIP,
        UPPER_LEFT_DIAGONAL,
        UPPER_RIGHT_DIAGONAL,
        AUTOMATIC;

        @SuppressWarnings("EnumOrdinal") // Both enums are numbered as in launch lines.
        Orientation orientation() {
            return Orientation.values()[ordinal()];
        }
    }

    Orientation(String nick, String tag, String source) {
        this.nick = nick;
        this.tag = tag;
        this.source = source;
    }

    @SuppressWarnings("EnumOrdinal") // Both enums are numbered as in launch lines.
    Method method() {
        return Method.values()[ordinal()];
    }

    /** What makes a picture with this {@code image-orientation} upright. */
    static Orientation forTag(String tag) {
        return Arrays.stream(values())
                .filter(way -> way != AUTO && way.tag.equals(tag))
                .findFirst()
                .orElse(IDENTITY);
    }

    boolean swapsSides() {
        return this == RIGHT || this == LEFT || this == TRANSPOSE || this == TRANSVERSE;
    }

    @Override
    public String nick() {
        return nick;
    }
}
