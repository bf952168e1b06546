package dev.millrace.video.internal.fx.timing;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Fraction;
import dev.millrace.caps.FractionRange;
import dev.millrace.caps.Structure;

/** Which frame rates can be made from which, with no change of rate preferred. */
final class RateChoice {
    private RateChoice() {}

    static Caps inputsFor(Caps output) {
        return output.merge(output.map(structure -> structure.without("framerate")));
    }

    static Caps outputsFor(Caps input, int maxRate, boolean dropOnly) {
        Caps allowed = input.with("framerate", new FractionRange(Fraction.ZERO, new Fraction(maxRate, 1)));
        Caps others = dropOnly ? allowed.intersectFirst(input.map(RateChoice::noFaster)) : allowed;
        return input.intersectFirst(allowed).merge(others);
    }

    private static Structure noFaster(Structure input) {
        return input.getFraction("framerate")
                .filter(rate -> rate.numerator() > 0)
                .map(rate -> input.with("framerate", new FractionRange(Fraction.ZERO, rate)))
                .orElseGet(() -> input.without("framerate"));
    }

    /** The possible output whose rate is nearest to the input's. */
    static Caps nearest(Caps input, Caps possible) {
        Fraction rate = FrameGrid.rateOf(input);
        Caps same = possible.intersect(input.with("framerate", rate));
        return same.isEmpty()
                ? Caps.of(possible.structure(0)
                        .fixateNearest("framerate", rate.numerator() > 0 ? rate : new Fraction(25, 1)))
                : same;
    }
}
