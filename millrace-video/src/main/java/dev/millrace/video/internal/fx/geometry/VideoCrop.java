package dev.millrace.video.internal.fx.geometry;

import dev.millrace.caps.Caps;
import dev.millrace.caps.IntRange;
import dev.millrace.caps.Structure;
import dev.millrace.caps.ValueList;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.graph.SinkPad;
import dev.millrace.node.Property;
import dev.millrace.video.VideoInfo;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Cuts the edges off frames. An edge set to -1 takes whatever is needed to reach the size that downstream asks for.
 *
 * <p>{@code videotestsrc ! videocrop left=40 right=40 ! fakesink}
 */
public final class VideoCrop extends GeometryFilter {
    private static final int AUTOMATIC = -1;

    private final Axis across = new Axis("width", "left", "right");
    private final Axis down = new Axis("height", "top", "bottom");

    /** Two opposite edges. */
    private final class Axis {
        private final String field;
        private final String names;
        private final Supplier<Integer> near;
        private final Supplier<Integer> far;

        Axis(String field, String nearName, String farName) {
            this.field = field;
            names = nearName + " and " + farName;
            near = edge(nearName);
            far = edge(farName);
        }

        private Supplier<Integer> edge(String name) {
            return declare(Property.ofInt(
                            name, 0, "Pixels to cut off at the " + name + "; -1 for as many as downstream's size needs")
                    .withRange(AUTOMATIC, VideoInfo.MAX_DIMENSION)
                    .asControllable());
        }

        int fixedCut() {
            return Math.max(0, near.get()) + Math.max(0, far.get());
        }

        Structure translate(Structure structure, boolean toOutput) {
            return structure
                    .get(field)
                    .map(value -> structure.with(field, translate(value, toOutput)))
                    .orElse(structure);
        }

        /** An input that is too small maps to one pixel, so that {@link #start} gets to explain it. */
        private Object translate(Object value, boolean toOutput) {
            if (value instanceof ValueList list) {
                return new ValueList(list.values().stream()
                        .map(each -> translate(each, toOutput))
                        .distinct()
                        .toList());
            }
            long min = value instanceof IntRange range ? range.min() : value instanceof Integer size ? size : 1;
            long max = value instanceof IntRange range ? range.max() : min;
            boolean open = near.get() == AUTOMATIC || far.get() == AUTOMATIC;
            long low = toOutput ? (open ? 1 : min - fixedCut()) : (min <= 1 ? 1 : min + fixedCut());
            long high = toOutput ? max - fixedCut() : (open ? Integer.MAX_VALUE : max + fixedCut());
            int from = Math.clamp(low, 1, Integer.MAX_VALUE);
            int to = Math.clamp(high, from, Integer.MAX_VALUE);
            return from == to ? (Object) from : new IntRange(from, to);
        }

        /** The first input pixel that is kept. */
        int start(int inputSize, int outputSize) {
            if (fixedCut() >= inputSize) {
                throw new PipelineException(names + " cut off " + fixedCut() + " pixels, but the " + field
                        + " of the frames is only " + inputSize + "; crop less");
            }
            int excess = inputSize - outputSize;
            int wanted =
                    near.get() != AUTOMATIC ? near.get() : far.get() != AUTOMATIC ? excess - far.get() : excess / 2;
            return Math.clamp(wanted, 0, excess);
        }
    }

    public VideoCrop() {}

    @Override
    protected void onPropertyChanged(Property<?> property) {
        renegotiate();
    }

    @Override
    protected Optional<Caps> translateCaps(Pad from, Caps caps) {
        boolean toOutput = from instanceof SinkPad;
        return Optional.of(caps.map(structure -> down.translate(across.translate(structure, toOutput), toOutput)));
    }

    @Override
    View view(VideoInfo input, VideoInfo output) {
        return View.from(across.start(input.width(), output.width()), down.start(input.height(), output.height()));
    }
}
