package dev.millrace.video.internal.convert.pass;

import dev.millrace.video.internal.convert.kernel.ByteMap;
import dev.millrace.video.internal.convert.kernel.Kernel;
import dev.millrace.video.internal.convert.kernel.Mix;
import dev.millrace.video.internal.convert.kernel.PixelRow;
import dev.millrace.video.internal.convert.kernel.Rows;
import dev.millrace.video.internal.convert.kernel.Taps;
import dev.millrace.video.internal.convert.kernel.YuvToRgb;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The commonest conversion, in integers: 8-bit YUV with chroma of half the width to pixels of RGB, at the same size. */
final class YuvToRgbRows implements ByteRows {
    private final ByteRows luma;
    private final ByteRows p;
    private final ByteRows q;
    private final Taps down;
    private final YuvToRgb plan;
    private final int chromaWidth;
    private final int half;
    private final int[][] terms;
    private final int[] held = {-1, -1};
    private final PixelRow out;
    private final int width;

    private YuvToRgbRows(ByteRows luma, ByteRows p, ByteRows q, Taps down, YuvToRgb plan, int width) {
        this.luma = luma;
        this.p = p;
        this.q = q;
        this.down = down;
        this.plan = plan;
        chromaWidth = (width + 1) / 2;
        half = YuvToRgb.half(width);
        terms = new int[][] {YuvToRgb.newTerms(half), YuvToRgb.newTerms(half)};
        out = new PixelRow(half);
        this.width = width;
    }

    /** Null unless the recipe is of this kind. {@code mixes} give red, green and blue. */
    static @Nullable YuvToRgbRows tryCreate(Recipe recipe, SourceRows input, List<Mix> mixes) {
        Picture source = recipe.source;
        List<Channel> colors = recipe.target.channels();
        Curve curve = recipe.chromaCurve();
        if (source.depth() != 8
                || source.channels().size() == 1
                || source.channels().get(1).shiftX() != 1
                || recipe.recoloring != null
                || recipe.fields != 1
                || recipe.target.colors().kind() != ColorModel.Kind.RGB
                || source.columns().start() % 2 != 0
                || source.columns().length() != recipe.target.columns().length()
                || (curve != Curve.BILINEAR && curve != Curve.NEAREST)
                || !recipe.coincide(source.channels().getFirst(), colors.getFirst())) {
            return null;
        }
        boolean blueFirst = colors.get(2).offset() < colors.get(0).offset();
        List<Mix> ordered = new ArrayList<>();
        for (Mix mix : blueFirst ? mixes.reversed() : mixes) {
            ordered.add(blueFirst ? mix : new Mix(mix.a(), mix.c(), mix.b(), mix.offset()));
        }
        Taps down = recipe.down(source.channels().get(1), colors.getFirst());
        if (!YuvToRgb.canHold(ordered) || !isInQuarters(down)) {
            return null;
        }
        YuvToRgb plan = new YuvToRgb(
                ordered, colors.get(1).offset() - 1, source.columns().cosited(), curve == Curve.BILINEAR);
        return new YuvToRgbRows(
                input.channel(0),
                input.channel(blueFirst ? 1 : 2),
                input.channel(blueFirst ? 2 : 1),
                down,
                plan,
                source.columns().length());
    }

    void forget() {
        Arrays.fill(held, -1);
        out.leaveFrame();
    }

    @Override
    public byte[] row(int y) {
        convert(y);
        return out.toArray();
    }

    @Override
    public boolean tryStore(int y, MemorySegment plane, long offset) {
        if (!plan.endsExactly(width) || !PixelRow.canLieIn(plane)) {
            convert(y);
            out.copyTo(plane, offset, 4 * width);
            return true;
        }
        out.lieIn(plane, offset);
        convert(y);
        return true;
    }

    /** The same rows with their bytes rearranged, into groups of at most four. */
    ByteRows shuffled(ByteMap map) {
        byte[] row = Rows.bytes(4 * width);
        return y -> {
            convert(y);
            Kernel.SHUFFLE_PIXELS.get().shufflePixels(out, map, row, width);
            return row;
        };
    }

    private void convert(int y) {
        int[] above = terms(down.first(y));
        int[] below = down.count(y) == 1 ? above : terms(down.first(y) + 1);
        Kernel.YUV_TO_RGB
                .get()
                .yuvToRgb(luma.row(y), above, (int) (down.weight(y, 0) * plan.rowWeights()), below, plan, out, half);
    }

    private int[] terms(int row) {
        int[] slot = terms[row & 1];
        if (held[row & 1] != row) {
            held[row & 1] = row;
            Kernel.CHROMA_TERMS.get().chromaTerms(extended(p.row(row)), extended(q.row(row)), plan, slot, half);
            YuvToRgb.joinHalves(slot, half);
        }
        return slot;
    }

    private byte[] extended(byte[] chroma) {
        chroma[chromaWidth] = chroma[chromaWidth - 1];
        return chroma;
    }

    private static boolean isInQuarters(Taps taps) {
        for (int y = 0; y < taps.outputs(); y++) {
            if (taps.count(y) > 2 || taps.weight(y, 0) * 4 != (int) (taps.weight(y, 0) * 4)) {
                return false;
            }
        }
        return true;
    }
}
