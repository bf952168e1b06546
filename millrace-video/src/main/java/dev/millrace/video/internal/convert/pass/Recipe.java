package dev.millrace.video.internal.convert.pass;

import dev.millrace.video.internal.convert.kernel.Mix;
import dev.millrace.video.internal.convert.kernel.Taps;
import org.jspecify.annotations.Nullable;

/**
 * The arithmetic of a conversion, shared by its threads: the filters from each source grid to each target grid, and the
 * colour matrix. As both are linear, the matrix is applied last, to as few samples as the target has.
 */
public final class Recipe {
    final Picture source;
    final Picture target;
    final Options options;
    final @Nullable Recoloring recoloring;
    final int fields;
    /** The source's stored values to R'G'B' from 0 to 1. */
    final Affine toRgb;
    /** To the target's code values: from the source's stored values, or with a recoloring from its result. */
    final Affine matrix;

    private final FilterDesign design;
    // Indexed by the source's shift and the target's, which are 0 or 1. Guarded by this.
    private final @Nullable Taps[] across = new Taps[4];
    private final @Nullable Taps[] down = new Taps[4];

    /** With {@code interlaced}, the two fields are filtered apart. */
    public Recipe(
            Picture source,
            Picture target,
            Curve method,
            Options options,
            @Nullable Recoloring recoloring,
            boolean interlaced) {
        this.source = source;
        this.target = target;
        this.options = options;
        this.recoloring = recoloring;
        fields = interlaced ? 2 : 1;
        design = new FilterDesign(method, options);
        ColorModel from = source.colors();
        ColorModel to = target.colors();
        Options.MatrixMode mode = options.get(Options.MATRIX_MODE);
        if (from.kind() == ColorModel.Kind.YUV && to.kind() != ColorModel.Kind.RGB) {
            if (to.kind() == ColorModel.Kind.GRAY || mode == Options.MatrixMode.INPUT_ONLY) {
                to = to.withWeightsOf(from);
            } else if (mode == Options.MatrixMode.OUTPUT_ONLY) {
                from = from.withWeightsOf(to);
            }
        }
        boolean plain = mode == Options.MatrixMode.NONE && from.kind() != ColorModel.Kind.GRAY;
        double unshift = 1.0 / (1 << source.bitShift());
        toRgb = Affine.diagonal(unshift, unshift, unshift, 0, 0, 0)
                .then(from.quantizer(source.depth()).inverse())
                .then(plain ? from.toUnsigned() : from.toRgb());
        Affine fromRgb = (plain ? to.toUnsigned().inverse() : to.fromRgb()).then(to.quantizer(target.depth()));
        matrix = recoloring == null ? toRgb.then(fromRgb) : fromRgb;
    }

    synchronized Taps across(Channel from, Channel to) {
        int index = 2 * from.shiftX() + to.shiftX();
        Taps taps = across[index];
        if (taps == null) {
            taps = design.taps(source.columns(), from.shiftX(), target.columns(), to.shiftX(), 1);
            across[index] = taps;
        }
        return taps;
    }

    synchronized Taps down(Channel from, Channel to) {
        int index = 2 * from.shiftY() + to.shiftY();
        Taps taps = down[index];
        if (taps == null) {
            taps = design.taps(source.rows(), from.shiftY(), target.rows(), to.shiftY(), fields);
            down[index] = taps;
        }
        return taps;
    }

    /** Whether a target channel's samples lie exactly on a source channel's. */
    boolean coincide(Channel from, Channel to) {
        return across(from, to).isIdentity() && down(from, to).isIdentity();
    }

    /** The filter that doubles chroma across. */
    Curve chromaCurve() {
        return design.curve(false, 1, 0);
    }

    /** The target's alpha from the source's, as the first input. */
    Mix alpha() {
        float value = (float) (options.get(Options.ALPHA_VALUE) * target.maxCode());
        Options.AlphaMode mode = options.get(Options.ALPHA_MODE);
        if (!source.hasAlpha() || mode == Options.AlphaMode.SET) {
            return new Mix(0, 0, 0, value);
        }
        return new Mix((mode == Options.AlphaMode.MULT ? value : target.maxCode()) / source.maxCode(), 0, 0, 0);
    }

    int quantization() {
        return Math.max(1, options.get(Options.DITHER_QUANTIZATION));
    }

    boolean dithers() {
        return quantization() > 1
                || (source.depth() > target.depth() && options.get(Options.DITHER) != Options.Dither.NONE);
    }

    /** Whether one thread must make all rows, from the top. */
    boolean isSequential() {
        return dithers() && DitheredRows.diffuses(options.get(Options.DITHER));
    }
}
