package dev.millrace.video.internal.convert.pass;

import dev.millrace.video.internal.convert.kernel.Kernel;
import dev.millrace.video.internal.convert.kernel.Rows;
import dev.millrace.video.internal.convert.kernel.Taps;
import org.jspecify.annotations.Nullable;

/** A source component on one of the target's grids. It filters down the columns first, as that needs no permutation. */
final class ResampledRows implements FloatRows {
    private final VerticalFilter vertical;
    private final @Nullable Taps horizontal;
    private final float[] blended;
    private final float[] out;
    private int held = -1;

    ResampledRows(VerticalFilter vertical, int sourceWidth, Taps horizontal) {
        boolean same = horizontal.isIdentity();
        this.vertical = vertical;
        this.horizontal = same ? null : horizontal;
        blended = Rows.floats(sourceWidth + horizontal.widest());
        out = same ? blended : Rows.floats(horizontal.outputs());
    }

    void forget() {
        held = -1;
    }

    @Override
    public float[] row(int y) {
        if (y != held) {
            held = y;
            vertical.apply(y, blended, 0);
            if (horizontal != null) {
                switch (horizontal.widest()) {
                    case 2 -> Kernel.FILTER2.get().filter2(blended, horizontal, out);
                    case 3 -> Kernel.FILTER3.get().filter3(blended, horizontal, out);
                    case 4 -> Kernel.FILTER4.get().filter4(blended, horizontal, out);
                    case 6 -> Kernel.FILTER6.get().filter6(blended, horizontal, out);
                    default -> Kernel.FILTER.get().filter(blended, horizontal, out);
                }
            }
        }
        return out;
    }
}
