package dev.millrace.video.internal.convert;

import dev.millrace.node.Property;
import dev.millrace.video.ScaleMethod;

/** The values of the {@code method} property. */
enum Method implements Property.Choice {
    NEAREST("nearest-neighbour", 0, ScaleMethod.NEAREST),
    BILINEAR("bilinear", 1, ScaleMethod.BILINEAR),
    FOUR_TAP("4-tap", 2, ScaleMethod.BICUBIC),
    LANCZOS("lanczos", 3, ScaleMethod.LANCZOS),
    BILINEAR2("bilinear2", 4, ScaleMethod.BILINEAR),
    SINC("sinc", 5, ScaleMethod.SINC),
    HERMITE("hermite", 6, ScaleMethod.HERMITE),
    SPLINE("spline", 7, ScaleMethod.SPLINE),
    CATROM("catrom", 8, ScaleMethod.BICUBIC),
    MITCHELL("mitchell", 9, ScaleMethod.MITCHELL),
    BICUBIC("bicubic", 10, ScaleMethod.BICUBIC);

    final ScaleMethod filter;
    private final String nick;
    private final int number;

    Method(String nick, int number, ScaleMethod filter) {
        this.nick = nick;
        this.number = number;
        this.filter = filter;
    }

    @Override
    public String nick() {
        return nick;
    }

    @Override
    public int number() {
        return number;
    }
}
