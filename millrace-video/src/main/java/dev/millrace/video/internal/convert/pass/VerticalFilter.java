package dev.millrace.video.internal.convert.pass;

import dev.millrace.video.internal.convert.kernel.Kernel;
import dev.millrace.video.internal.convert.kernel.Taps;

/**
 * Blends stored rows into a row of floats. Every row starts with the same kernel, with weights of zero where it has
 * fewer taps, so that none is compiled for the edges alone.
 */
final class VerticalFilter {
    private final ByteRows source;
    private final boolean words;
    private final int width;
    private final Taps taps;
    private final int step;
    private final int leadingTaps;

    /** {@code step} is how many rows lie between taps. */
    VerticalFilter(ByteRows source, boolean words, int width, Taps taps, int step) {
        this.source = source;
        this.words = words;
        this.width = width;
        this.taps = taps;
        this.step = step;
        int most = 1;
        for (int y = 0; y < taps.outputs(); y++) {
            most = Math.max(most, taps.count(y));
        }
        leadingTaps = words ? 0 : most == 1 ? 1 : 2 + most % 2;
    }

    void apply(int y, float[] out) {
        switch (leadingTaps) {
            case 1 -> Kernel.WIDEN.get().widen(row(y, 0), out, width);
            case 2 ->
                Kernel.BLEND2.get().blend2(row(y, 0), taps.weight(y, 0), row(y, 1), taps.weight(y, 1), out, width);
            case 3 ->
                Kernel.BLEND3
                        .get()
                        .blend3(
                                row(y, 0),
                                taps.weight(y, 0),
                                row(y, 1),
                                taps.weight(y, 1),
                                row(y, 2),
                                taps.weight(y, 2),
                                out,
                                width);
            default -> {}
        }
        for (int tap = leadingTaps; tap < taps.count(y); tap += 2) {
            byte[] a = row(y, tap);
            byte[] b = row(y, tap + 1);
            if (words) {
                Kernel.BLEND_WORDS
                        .get()
                        .blendWords(a, taps.weight(y, tap), b, taps.weight(y, tap + 1), tap == 0 ? 0 : 1, out, width);
            } else {
                Kernel.ADD2.get().add2(a, taps.weight(y, tap), b, taps.weight(y, tap + 1), out, width);
            }
        }
    }

    private byte[] row(int y, int tap) {
        return source.row(taps.first(y) + Math.min(tap, taps.count(y) - 1) * step);
    }
}
