package dev.millrace.video.internal.convert.pass;

import dev.millrace.video.internal.convert.kernel.Kernel;
import dev.millrace.video.internal.convert.kernel.Taps;

/** Blends stored rows into a row of floats. */
final class VerticalFilter {
    private final ByteRows source;
    private final boolean words;
    private final int width;
    private final Taps taps;
    private final int step;

    /** {@code step} is how many rows lie between taps. */
    VerticalFilter(ByteRows source, boolean words, int width, Taps taps, int step) {
        this.source = source;
        this.words = words;
        this.width = width;
        this.taps = taps;
        this.step = step;
    }

    void apply(int y, float[] out, int at) {
        int count = taps.count(y);
        int first = taps.first(y);
        if (words) {
            for (int tap = 0; tap < count; tap += 2) {
                byte[] a = source.row(first + tap * step);
                byte[] b = tap + 1 < count ? source.row(first + (tap + 1) * step) : a;
                Kernel.BLEND_WORDS
                        .get()
                        .blendWords(
                                a, taps.weight(y, tap), b, taps.weight(y, tap + 1), tap == 0 ? 0 : 1, out, at, width);
            }
            return;
        }
        byte[] a = source.row(first);
        if (count == 1) {
            Kernel.WIDEN.get().widen(a, out, at, width);
            return;
        }
        byte[] b = source.row(first + step);
        if (count % 2 == 0) {
            Kernel.BLEND2.get().blend2(a, taps.weight(y, 0), b, taps.weight(y, 1), out, at, width);
        } else {
            byte[] c = source.row(first + 2 * step);
            Kernel.BLEND3
                    .get()
                    .blend3(a, taps.weight(y, 0), b, taps.weight(y, 1), c, taps.weight(y, 2), out, at, width);
        }
        for (int tap = 2 + count % 2; tap < count; tap += 2) {
            a = source.row(first + tap * step);
            b = source.row(first + (tap + 1) * step);
            Kernel.ADD2.get().add2(a, taps.weight(y, tap), b, taps.weight(y, tap + 1), out, at, width);
        }
    }
}
