package dev.millrace.video.internal.convert;

import dev.millrace.caps.Caps;
import dev.millrace.caps.CapsFeatures;
import dev.millrace.caps.Fraction;
import dev.millrace.caps.Structure;
import dev.millrace.graph.Element;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferPool;
import dev.millrace.memory.PoolConfig;
import dev.millrace.node.Property;
import dev.millrace.query.Allocation;
import dev.millrace.query.AllocationQuery;
import dev.millrace.video.VideoConverter;
import dev.millrace.video.VideoFilter;
import dev.millrace.video.VideoFrame;
import dev.millrace.video.VideoInfo;
import dev.millrace.video.VideoMeta;
import dev.millrace.video.internal.convert.pass.Options;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * {@code videoconvert} changes the format and colours of raw video, {@code videoscale} its size, and
 * {@code videoconvertscale} both, to whatever the next element takes.
 *
 * <pre>videotestsrc ! videoconvert ! videoscale ! video/x-raw,format=RGB,width=640,height=360 ! fakesink</pre>
 *
 * <p>Of a {@code videoconvert} and a {@code videoscale} that are linked directly, the first passes frames on untouched
 * and the second does the work of both, in one pass and with the properties of both. Frames that need no change go
 * through too, unless the next element cannot take their strides.
 */
final class ConvertScale extends VideoFilter {
    private static final Property<Method> METHOD =
            Property.ofEnum("method", Method.BILINEAR, "The filter for a change of size");
    private static final Property<Boolean> ADD_BORDERS = Property.ofBoolean(
            "add-borders", true, "Keep the picture's proportions with black bars when the output has others");
    private static final Property<Integer> THREADS = Property.ofInt(
                    "n-threads", 0, "The most threads that work on a frame; 0 is one on each core")
            .withRange(0, Integer.MAX_VALUE);

    private static final Caps SYSTEM_CAPS = VideoInfo.templateCaps();
    // Frames in other kinds of memory can only pass through.
    private static final Caps CAPS =
            SYSTEM_CAPS.append(Caps.of(SYSTEM_CAPS.structure(0).withFeatures(CapsFeatures.ANY)));
    private static final String ASPECT = SizeChoice.ASPECT;
    private static final int BLACK = 0xFF000000;
    /** An upper bound on a converter's rows and filters, for each pixel of width and height and each thread. */
    private static final int SCRATCH_BYTES = 256;

    private final boolean converts;
    private final boolean scales;
    // Set on the streaming thread.
    private @Nullable VideoConverter converter;
    private volatile long scratchBytes;
    private volatile @Nullable BufferPool repacked;

    ConvertScale(boolean converts, boolean scales) {
        super(CAPS, CAPS);
        this.converts = converts;
        this.scales = scales;
        declare(QOS.withDefault(true));
        declare(METHOD);
        declare(ADD_BORDERS);
        declare(THREADS);
        Options.OF_COLOR.forEach(this::declare);
        Options.OF_SCALING.forEach(this::declare);
    }

    @Override
    protected void onPropertyChanged(Property<?> property) {
        if (sinkPad().caps().isPresent()) {
            Objects.requireNonNullElse(follower(), this).renegotiate();
        }
    }

    @Override
    protected Optional<Caps> translateCaps(Pad from, Caps caps) {
        if (follower() != null || caps.isAny()) {
            return Optional.of(caps);
        }
        boolean both = leader() != null;
        // Upstream hears first of what would need no conversion.
        Caps possible = from instanceof SrcPad ? caps : Caps.EMPTY;
        for (Structure structure : caps.structures()) {
            if (structure.features().isAny() || structure.features().equals(CapsFeatures.SYSTEM_MEMORY)) {
                Structure open = structure.withFeatures(CapsFeatures.SYSTEM_MEMORY);
                open = converts || both ? open.without("format", "colorimetry", "chroma-site") : open;
                open = scales || both ? open.without("width", "height", ASPECT) : open;
                possible = possible.merge(Caps.of(open));
            }
        }
        return Optional.of(possible.merge(caps));
    }

    @Override
    protected Caps fixate(Caps input, Caps possible) {
        VideoInfo info = VideoInfo.fromCaps(input);
        Structure given = input.structure(0);
        Caps unchanged = input.with(ASPECT, info.pixelAspectRatio()).intersectFirst(possible);
        Structure chosen;
        if (!unchanged.isEmpty()) {
            chosen = input.intersectFirst(possible).isEquivalentTo(input) ? given : unchanged.structure(0);
        } else if (follower() == null && (scales || leader() != null)) {
            chosen = SizeChoice.fixate(info, FormatChoice.format(info.format(), possible));
            chosen = given.has(ASPECT) && !chosen.has(ASPECT) ? chosen.with(ASPECT, Fraction.ONE) : chosen;
        } else {
            chosen = FormatChoice.format(info.format(), possible);
        }
        chosen = FormatChoice.colors(given, info, chosen);
        return Caps.of(chosen.fixateNearest(
                        "interlace-mode", given.getString("interlace-mode").orElse("progressive"))
                .fixateNearest(ASPECT, info.pixelAspectRatio()));
    }

    @Override
    protected void configure(VideoInfo input, VideoInfo output) {
        closeRepacked();
        converter = null;
        scratchBytes = 0;
        setPassthrough(follower() != null);
        if (follower() != null) {
            return;
        }
        ConvertScale other = Objects.requireNonNullElse(leader(), this);
        ConvertScale coloring = converts ? this : other;
        ConvertScale sizing = scales ? this : other;
        int[] size = sizing.scales && sizing.get(ADD_BORDERS)
                ? SizeChoice.fit(input, output)
                : new int[] {output.width(), output.height()};
        boolean bordered = size[0] != output.width() || size[1] != output.height();
        if (sameFrames(input, output) && !bordered && !coloring.altersEqualFormats(input, output)) {
            return;
        }
        int threads = get(THREADS) == 0 ? other.get(THREADS) : get(THREADS);
        VideoConverter.Builder builder = VideoConverter.builder(input, output)
                .method(sizing.get(METHOD).filter)
                .threads(threads);
        Options.OF_COLOR.forEach(option -> builder.option(option.name(), coloring.get(option)));
        Options.OF_SCALING.forEach(option -> builder.option(option.name(), sizing.get(option)));
        if (bordered) {
            // The picture starts on a chroma sample and, if it is interlaced, on a top field.
            int x = (output.width() - size[0]) / 2 & -(1 << output.format().shiftX(1));
            int y = (output.height() - size[1]) / 2
                    & -((output.isInterlaced() ? 2 : 1) << output.format().shiftY(1));
            builder.targetRegion(x, y, size[0], size[1]).border(BLACK);
        }
        converter = builder.build();
        int cores = Runtime.getRuntime().availableProcessors();
        scratchBytes = (long) SCRATCH_BYTES
                * (input.width() + input.height() + output.width() + output.height())
                * (threads == 0 ? cores : Math.min(threads, cores));
    }

    @Override
    protected long outputSize(VideoInfo output) {
        return converter == null ? 0 : output.size();
    }

    @Override
    protected Allocation proposeAllocation(AllocationQuery query) {
        Allocation downstream = scratchBytes == 0 ? srcPad().peerQuery(query).orElse(Allocation.NONE) : Allocation.NONE;
        return downstream.supports(VideoMeta.class) ? downstream : downstream.withMeta(VideoMeta.class);
    }

    @Override
    protected Buffer transform(Buffer input) throws Exception {
        if (converter != null) {
            return super.transform(input);
        }
        VideoMeta layout = input.meta(VideoMeta.class).orElse(null);
        boolean usable = layout == null
                || outputPool().allocation().supports(VideoMeta.class)
                || (layout.equals(inputInfo().layout())
                        && input.size() == inputInfo().size());
        return usable ? input : repack(input);
    }

    @Override
    protected void filter(VideoFrame input, VideoFrame output) {
        Objects.requireNonNull(converter).convert(input, output);
    }

    @Override
    protected void stop() {
        closeRepacked();
        converter = null;
        scratchBytes = 0;
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        super.planMemory(plan);
        if (repacked instanceof BufferPool pool) {
            plan.produces(srcPad(), 1, pool.config().size(), "frames with the default strides");
        } else if (scratchBytes > 0) {
            plan.estimates(scratchBytes, "rows and filters");
        }
    }

    private Buffer repack(Buffer input) {
        BufferPool pool = repacked;
        if (pool == null) {
            pool = new BufferPool(PoolConfig.of(outputInfo().size()));
            pool.activate(account());
            repacked = pool;
        }
        Buffer output = pool.acquire().copyMetadata(input);
        try (VideoFrame from = VideoFrame.read(input, inputInfo());
                VideoFrame to = VideoFrame.write(output, outputInfo())) {
            from.copyTo(to);
            return output;
        } catch (RuntimeException e) {
            output.close();
            throw e;
        }
    }

    private void closeRepacked() {
        if (repacked instanceof BufferPool pool) {
            repacked = null;
            pool.close();
        }
    }

    /** Whether the bytes of one are right for the other, with the default properties. */
    private static boolean sameFrames(VideoInfo a, VideoInfo b) {
        return a.format() == b.format()
                && a.width() == b.width()
                && a.height() == b.height()
                && a.colorimetry().range() == b.colorimetry().range()
                && (!a.format().isYuv()
                        || a.colorimetry().matrix() == b.colorimetry().matrix())
                && (a.format().shiftX(1) == 0 || a.chromaSite() == b.chromaSite());
    }

    private boolean altersEqualFormats(VideoInfo input, VideoInfo output) {
        Options.AlphaMode alpha = get(Options.ALPHA_MODE);
        return get(Options.DITHER_QUANTIZATION) > 1
                || (input.format().hasAlpha()
                        && (alpha == Options.AlphaMode.SET
                                || (alpha == Options.AlphaMode.MULT && get(Options.ALPHA_VALUE) < 1)))
                || ((get(Options.GAMMA_MODE) != Options.GammaMode.NONE
                                || get(Options.PRIMARIES_MODE) != Options.PrimariesMode.NONE)
                        && !input.colorimetry().equals(output.colorimetry()));
    }

    /** The next element, if it does this one's work too. */
    private @Nullable ConvertScale follower() {
        return neighbour(srcPad()) instanceof ConvertScale next && complements(next) && leader() == null ? next : null;
    }

    /** The element before, if this one does its work too. */
    private @Nullable ConvertScale leader() {
        return neighbour(sinkPad()) instanceof ConvertScale previous
                        && complements(previous)
                        && previous.leader() == null
                ? previous
                : null;
    }

    private boolean complements(ConvertScale other) {
        return converts != other.converts && scales != other.scales;
    }

    private static @Nullable Element neighbour(Pad pad) {
        Pad peer = pad.peer().orElse(null);
        return peer == null ? null : peer.parent().orElse(null);
    }
}
