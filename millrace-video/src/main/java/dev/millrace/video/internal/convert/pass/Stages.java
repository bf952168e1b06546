package dev.millrace.video.internal.convert.pass;

import dev.millrace.video.internal.convert.kernel.ByteMap;
import dev.millrace.video.internal.convert.kernel.Mix;
import dev.millrace.video.internal.convert.kernel.Packing;
import dev.millrace.video.internal.convert.kernel.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One thread's chain of stages for a {@link Recipe}. It chooses the shortest chain for each plane of the target. */
final class Stages {
    private static final List<Mix> UNMIXED = List.of(new Mix(1, 0, 0, 0), new Mix(0, 1, 0, 0), new Mix(0, 0, 1, 0));

    private final Recipe recipe;
    private final Picture source;
    private final Picture target;
    private final SourceRows input;
    /** By source component and target grid, so that the components of a grid share them. */
    private final Map<Integer, ResampledRows> resampled = new HashMap<>();

    private final List<PlaneWriter> writers = new ArrayList<>();
    private @Nullable YuvToRgbRows yuvToRgb;

    Stages(Recipe recipe) {
        this.recipe = recipe;
        source = recipe.source;
        target = recipe.target;
        boolean[] filtered = new boolean[source.planes()];
        for (Channel from : source.channels()) {
            for (Channel to : target.channels()) {
                filtered[from.plane()] |= !recipe.down(from, to).onlyPicks();
            }
        }
        input = new SourceRows(source, filtered);
        for (int plane = 0; plane < target.planes(); plane++) {
            writers.add(new PlaneWriter(target, plane, target.isPacked() ? pixels() : plane(plane)));
        }
    }

    /** Starts on a frame, or with no planes lets go of one. */
    void attach(List<Plane> from) {
        input.attach(from);
        for (ResampledRows rows : resampled.values()) {
            rows.forget();
        }
        if (yuvToRgb != null) {
            yuvToRgb.forget();
        }
    }

    /** Writes the target's rows from {@code start} to before {@code end}, counted from the top of the frame. */
    void write(List<Plane> to, int start, int end) {
        for (int y = start; y < end; y++) {
            for (int plane = 0; plane < writers.size(); plane++) {
                writers.get(plane).write(to.get(plane), y);
            }
        }
    }

    private ByteRows plane(int plane) {
        byte[] span = Rows.bytes(target.spanLength(plane));
        ByteRows rows = _ -> span;
        for (int component = 0; component < target.channels().size(); component++) {
            Channel channel = target.channels().get(component);
            if (channel.plane() == plane) {
                rows = channel.step() == target.sampleBytes()
                        ? samples(component)
                        : Encoders.woven(rows, samples(component), channel, target);
            }
        }
        return rows;
    }

    private ByteRows samples(int component) {
        Channel channel = target.channels().get(component);
        int width = target.width(channel);
        boolean alpha = component == Picture.ALPHA;
        Mix mix = alpha ? recipe.alpha() : recipe.matrix.row(component);
        float[] weights = {mix.a(), mix.b(), mix.c()};
        int used = (mix.a() == 0 ? 0 : 1) + (mix.b() == 0 ? 0 : 1) + (mix.c() == 0 ? 0 : 1);
        int only = mix.a() != 0 ? 0 : mix.b() != 0 ? 1 : 2;
        if (used == 0) {
            return Encoders.constant(mix.offset(), target, width);
        } else if (!alpha && (used > 1 || recipe.recoloring != null)) {
            return encode(colors(channel), mix, width);
        }
        int from = alpha ? Picture.ALPHA : only;
        if (isCopy(from, component, weights[only], mix.offset())) {
            return input.channel(from);
        }
        FloatRows rows = resampled(from, channel);
        if (target.sampleBytes() == 1 && (alpha || !recipe.dithers())) {
            return Encoders.narrowed(rows, weights[only], mix.offset(), width);
        }
        return encode(List.of(rows, rows, rows), mix, width);
    }

    private ByteRows encode(List<FloatRows> inputs, Mix mix, int width) {
        if (!recipe.dithers()) {
            return Encoders.mixed(inputs, mix, target, width);
        }
        FloatRows rows = dithered(inputs, mix, width);
        if (target.sampleBytes() == 1) {
            return Encoders.narrowed(rows, 1, 0, width);
        }
        float[] unused = Rows.floats(width);
        return Encoders.mixed(List.of(rows, _ -> unused, _ -> unused), UNMIXED.getFirst(), target, width);
    }

    private boolean isCopy(int from, int to, float gain, float offset) {
        return gain == 1f / (1 << source.bitShift())
                && offset == 0
                && source.depth() == target.depth()
                && source.bitShift() == target.bitShift()
                && !recipe.dithers()
                && recipe.coincide(
                        source.channels().get(from), target.channels().get(to));
    }

    private ByteRows pixels() {
        int width = target.columns().length();
        int step = target.channels().getFirst().step();
        List<Mix> mixes = List.of(recipe.matrix.row(0), recipe.matrix.row(1), recipe.matrix.row(2));
        boolean opaque = recipe.alpha().a() == 0 && recipe.alpha().offset() == target.maxCode();
        boolean alphaCopied = target.hasAlpha() && recipe.alpha().a() == 1;
        ByteRows rows;
        if (isReordering(mixes)) {
            int[] sources = new int[step];
            Arrays.fill(sources, ByteMap.NONE);
            for (int component = 0; component < (alphaCopied ? 4 : 3); component++) {
                sources[target.channels().get(component).offset()] =
                        source.channels().get(component).offset();
            }
            rows = Encoders.shuffled(
                    input.span(0), new ByteMap(source.channels().getFirst().step(), sources), width);
            if (alphaCopied) {
                return rows;
            }
        } else {
            rows = step == 4 ? packed(mixes) : withoutSpareByte(packed(mixes), width);
        }
        return !target.hasAlpha() || opaque
                ? rows
                : Encoders.woven(rows, samples(Picture.ALPHA), target.channels().get(Picture.ALPHA), target);
    }

    private static ByteRows withoutSpareByte(ByteRows pixels, int width) {
        ByteMap map = ByteMap.respace(3, 4, 3);
        return pixels instanceof YuvToRgbRows offHeap ? offHeap.shuffled(map) : Encoders.shuffled(pixels, map, width);
    }

    private boolean isReordering(List<Mix> mixes) {
        boolean same = source.isPacked() && recipe.recoloring == null;
        for (int i = 0; same && i < 3; i++) {
            Mix mix = mixes.get(i);
            Mix unmixed = UNMIXED.get(i);
            same = mix.a() == unmixed.a()
                    && mix.b() == unmixed.b()
                    && mix.c() == unmixed.c()
                    && isCopy(i, i, 1, mix.offset());
        }
        return same;
    }

    private ByteRows packed(List<Mix> mixes) {
        Channel grid = target.channels().getFirst();
        int width = target.columns().length();
        int[] positions = {
            grid.offset(),
            target.channels().get(1).offset(),
            target.channels().get(2).offset()
        };
        if (recipe.dithers()) {
            List<FloatRows> colors = colors(grid);
            List<FloatRows> rows = new ArrayList<>();
            for (Mix mix : mixes) {
                rows.add(dithered(colors, mix, width));
            }
            return Encoders.packed(rows, new Packing(UNMIXED, positions), width);
        }
        yuvToRgb = YuvToRgbRows.tryCreate(recipe, input, mixes);
        return yuvToRgb != null ? yuvToRgb : Encoders.packed(colors(grid), new Packing(mixes, positions), width);
    }

    /** The three inputs of the recipe's matrix, on the grid of a target channel. */
    private List<FloatRows> colors(Channel grid) {
        int last = source.channels().size() - 1;
        List<FloatRows> rows =
                List.of(resampled(0, grid), resampled(Math.min(1, last), grid), resampled(Math.min(2, last), grid));
        return recipe.recoloring == null ? rows : recipe.recoloring.apply(rows, recipe.toRgb, target.width(grid));
    }

    private FloatRows dithered(List<FloatRows> inputs, Mix mix, int width) {
        return new DitheredRows(
                inputs, mix, recipe.options.get(Options.DITHER), recipe.quantization(), target.maxCode(), width);
    }

    private FloatRows resampled(int component, Channel grid) {
        Channel from = source.channels().get(component);
        return resampled.computeIfAbsent(
                2 * component + grid.shiftX(),
                _ -> new ResampledRows(vertical(component, grid), source.width(from), recipe.across(from, grid)));
    }

    private VerticalFilter vertical(int component, Channel grid) {
        Channel from = source.channels().get(component);
        return new VerticalFilter(
                input.channel(component),
                source.sampleBytes() == 2,
                source.width(from),
                recipe.down(from, grid),
                recipe.fields);
    }
}
