package dev.millrace.video.internal.convert.pass;

import dev.millrace.video.internal.convert.kernel.Kernel;
import dev.millrace.video.internal.convert.kernel.RowKernels;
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
            vertical.apply(y, blended);
            if (horizontal != null) {
                filter(horizontal);
            }
        }
        return out;
    }

    private void filter(Taps taps) {
        switch (taps.widest()) {
            case 2 -> prepared(Kernel.FILTER2, taps).filter2(blended, taps, out);
            case 3 -> prepared(Kernel.FILTER3, taps).filter3(blended, taps, out);
            case 4 -> prepared(Kernel.FILTER4, taps).filter4(blended, taps, out);
            case 6 -> prepared(Kernel.FILTER6, taps).filter6(blended, taps, out);
            default -> prepared(Kernel.FILTER, taps).filter(blended, taps, out);
        }
    }

    private static RowKernels prepared(Kernel kernel, Taps taps) {
        RowKernels twin = kernel.get();
        twin.prepare(taps);
        return twin;
    }
}
