package dev.millrace.video.internal.fx.geometry;

import dev.millrace.node.Property;
import dev.millrace.video.VideoInfo;
import java.util.Arrays;
import java.util.Optional;

/** The ways to turn and mirror a picture, in the order of their numbers and under the names of {@code video-direction}. */
enum Orientation implements Property.Choice {
    IDENTITY("identity", "rotate-0", 1, 1, false),
    RIGHT("90r", "rotate-90", 1, -1, true),
    HALF_TURN("180", "rotate-180", -1, -1, false),
    LEFT("90l", "rotate-270", -1, 1, true),
    HORIZONTAL("horiz", "flip-rotate-0", -1, 1, false),
    VERTICAL("vert", "flip-rotate-180", 1, -1, false),
    MAIN_DIAGONAL("ul-lr", "flip-rotate-270", 1, 1, true),
    OTHER_DIAGONAL("ur-ll", "flip-rotate-90", -1, -1, true),
    AUTOMATIC("auto", "", 1, 1, false);

    private final String nick;
    private final String tag;
    private final int stepX;
    private final int stepY;
    private final boolean transposed;

    Orientation(String nick, String tag, int stepX, int stepY, boolean transposed) {
        this.nick = nick;
        this.tag = tag;
        this.stepX = stepX;
        this.stepY = stepY;
        this.transposed = transposed;
    }

    /** What sets a picture with this {@code image-orientation} upright. */
    static Optional<Orientation> ofTag(String value) {
        return Arrays.stream(values())
                .filter(each -> each != AUTOMATIC && each.tag.equals(value))
                .findFirst();
    }

    String tag() {
        return tag;
    }

    boolean swapsSides() {
        return transposed;
    }

    View view(VideoInfo input) {
        return new View(
                stepX > 0 ? 0 : input.width() - 1, stepY > 0 ? 0 : input.height() - 1, stepX, stepY, transposed);
    }

    @Override
    public String nick() {
        return nick;
    }
}
