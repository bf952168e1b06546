package dev.millrace.audio.internal.mix;

import dev.millrace.audio.AudioInfo;
import dev.millrace.audio.AudioLayout;
import dev.millrace.audio.ChannelPosition;
import dev.millrace.audio.internal.frames.ChannelOrder;
import dev.millrace.caps.Bitmask;
import dev.millrace.caps.Caps;
import dev.millrace.caps.ValueArray;
import dev.millrace.graph.PipelineException;
import dev.millrace.node.Property;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Makes one stream with a channel for each mono input, in the order of their numbers unless positions say
 * otherwise: {@code interleave name=i ! wavenc ! fakesink  audiotestsrc ! i.  audiotestsrc freq=660 ! i.}.
 */
public final class Interleave extends AudioAggregator {
    private static final Caps INPUT = AudioInfo.templateCaps().with("channels", 1);
    private static final Caps OUTPUT = AudioInfo.templateCaps(AudioLayout.INTERLEAVED);
    private static final Property<ValueArray> POSITIONS =
            ChannelOrder.property("The speaker of each input, such as <front-left, front-right>");
    private static final Property<Boolean> FROM_INPUT = Property.ofBoolean(
            "channel-positions-from-input",
            true,
            "Take each input's speaker from its caps; setting channel-positions turns this off");

    private final Supplier<ValueArray> positions = declare(POSITIONS);
    private final Supplier<Boolean> fromInput = declare(FROM_INPUT);

    /** The inputs in the order of the output's channels. Used on the aggregator's thread. */
    private List<Lane> channels = List.of();

    public Interleave() {
        super(INPUT, OUTPUT);
        declare(START_SELECTION.withDefault(StartTime.FIRST));
    }

    @Override
    protected void onPropertyChanged(Property<?> property) {
        if (property.equals(POSITIONS)) {
            set(FROM_INPUT, ChannelOrder.positionsOf(positions.get()).isEmpty());
        }
        super.onPropertyChanged(property);
    }

    @Override
    Caps possibleOutput() {
        List<Lane> lanes = lanes();
        lanes.sort(Comparator.<Lane>comparingInt(lane -> lane.name().length()).thenComparing(Lane::name));
        List<ChannelPosition> speakers = speakers(lanes);
        ChannelOrder order = new ChannelOrder(speakers);
        channels = IntStream.range(0, lanes.size())
                .mapToObj(channel -> lanes.get(order.placeOf(channel)))
                .toList();
        Caps caps = OUTPUT.with("channels", Math.max(1, lanes.size()));
        Caps placed = caps.with("channel-mask", new Bitmask(order.mask()));
        // Channels with no position may have those that downstream insists on.
        return lanes.size() > 1
                        && (order.mask() != 0 || !srcPad().peerCaps(placed).isEmpty())
                ? placed
                : caps;
    }

    private List<ChannelPosition> speakers(List<Lane> lanes) {
        List<ChannelPosition> given = ChannelOrder.positionsOf(positions.get());
        if (fromInput.get()) {
            return lanes.stream()
                    .map(lane -> lane.inputCaps()
                            .map(caps -> AudioInfo.fromCaps(caps).positions().getFirst())
                            .orElse(ChannelPosition.NONE))
                    .toList();
        } else if (!given.isEmpty() && given.size() != lanes.size()) {
            throw new PipelineException("channel-positions names " + given.size() + " speakers for " + lanes.size()
                    + " inputs; name one for each");
        }
        return given.isEmpty() ? Collections.nCopies(lanes.size(), ChannelPosition.NONE) : given;
    }

    @Override
    boolean isOutdated(AudioInfo output) {
        return channels.size() != sinkPads().size() || !channels.containsAll(sinkPads());
    }

    @Override
    AudioInfo laneFormat(AudioInfo output) {
        return AudioInfo.of(output.format(), output.rate(), 1);
    }

    @Override
    Caps inputsFor(Caps downstream) {
        return downstream
                .map(fields -> fields.without("layout", "channels", "channel-mask"))
                .intersectFirst(INPUT);
    }

    @Override
    boolean add(Lane lane, AudioInfo output, double[] samples, int from, double[] block, int to, int frames) {
        // An input that has come in the middle of a block has no channel yet.
        int channel = channels.indexOf(lane);
        for (int i = 0; channel >= 0 && i < frames; i++) {
            block[(to + i) * output.channels() + channel] = samples[from + i];
        }
        return channel >= 0;
    }
}
