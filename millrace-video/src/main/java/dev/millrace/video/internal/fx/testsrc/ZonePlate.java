package dev.millrace.video.internal.fx.testsrc;

import dev.millrace.node.Property;
import dev.millrace.video.VideoInfo;
import dev.millrace.video.internal.fx.paint.Picture;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;

/** A sine wave whose phase, in 256ths of a cycle, is a polynomial in x, y and the frame number t. */
final class ZonePlate {
    private final Map<Term, Supplier<Integer>> values = new EnumMap<>(Term.class);

    private enum Term {
        K0("the constant"),
        KX("the factor of x"),
        KY("the factor of y"),
        KT("the factor of t"),
        KXT("the factor of x times t"),
        KYT("the factor of y times t"),
        KXY("the factor of x times y over half the width"),
        KX2("the factor of x squared over the width"),
        KY2("the factor of y squared over the height"),
        KT2("the factor of half of t squared"),
        XOFFSET("how far right of the middle the second-order terms centre"),
        YOFFSET("how far below the middle the second-order terms centre");

        private final String meaning;

        Term(String meaning) {
            this.meaning = meaning;
        }
    }

    /** {@code declare} makes each term a property of the element. */
    ZonePlate(Function<Property<Integer>, Supplier<Integer>> declare) {
        for (Term term : Term.values()) {
            values.put(
                    term,
                    declare.apply(Property.ofInt(
                            term.name().toLowerCase(Locale.ROOT), 0, "In a zone plate's phase, " + term.meaning)));
        }
    }

    /** {@code pixelOf} gives the pixel for a height of the wave, from 0 to 255. */
    Scene scene(VideoInfo info, long t, IntUnaryOperator pixelOf) {
        int[] wave = new int[256];
        Arrays.setAll(wave, phase -> pixelOf.applyAsInt((int) (128 + 127.999 * Math.sin(phase * Math.PI / 128))));
        long centreX = info.width() / 2 + value(Term.XOFFSET);
        long centreY = info.height() / 2 + value(Term.YOFFSET);
        int[] across = new int[info.width()];
        long perColumn = value(Term.KX) + value(Term.KXT) * t;
        long curve = value(Term.KX2);
        Arrays.setAll(across, x -> (int) (perColumn * (x + 1) + curve * (x - centreX) * (x - centreX) / across.length));
        long inTime = value(Term.K0) + value(Term.KT) * t + value(Term.KT2) * t * t / 2;
        Picture picture = (y, row) -> {
            long down = inTime
                    + (value(Term.KY) + value(Term.KYT) * t) * (y + 1)
                    + value(Term.KY2) * (y - centreY) * (y - centreY) / info.height();
            long skew = ((value(Term.KXY) * (y + 1 - centreY)) << 17) / row.length;
            for (int x = 0; x < row.length; x++) {
                row[x] = wave[(int) (down + across[x] + ((skew * (x + 1 - centreX)) >> 16)) & 255];
            }
        };
        boolean moves = (value(Term.KT) | value(Term.KT2) | value(Term.KXT) | value(Term.KYT)) != 0;
        return moves ? Scene.changing(picture, info) : Scene.still(picture);
    }

    private long value(Term term) {
        return Objects.requireNonNull(values.get(term)).get();
    }
}
