package dev.millrace.audio.internal.mix;

import dev.millrace.audio.AudioInfo;
import dev.millrace.audio.AudioLayout;
import dev.millrace.audio.ChannelPosition;
import dev.millrace.audio.internal.frames.Frames;
import dev.millrace.audio.internal.frames.GrowingPool;
import dev.millrace.caps.Caps;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStartEvent;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.event.ReconfigureEvent;
import dev.millrace.event.StreamStartEvent;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PadTemplate;
import dev.millrace.graph.PipelineException;
import dev.millrace.graph.SinkPad;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Mapping;
import dev.millrace.node.Property;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Gives each channel an output of its own:
 * {@code filesrc location=in.wav ! wavparse ! deinterleave name=d  d.src_0 ! queue ! fakesink  d.src_1 ! queue ! fakesink}.
 */
public final class Deinterleave extends Element {
    private static final Caps INPUT = AudioInfo.templateCaps(AudioLayout.INTERLEAVED);
    private static final Caps OUTPUT = AudioInfo.templateCaps().with("channels", 1);

    private record Branch(SrcPad pad, GrowingPool pool) {}

    private final Supplier<Boolean> keepPositions =
            declare(Property.ofBoolean("keep-positions", false, "Name each channel's speaker in its caps"));
    private final SinkPad sink = addSinkPad(INPUT);
    private final PadTemplate template =
            declareTemplate(PadTemplate.src("src_%u", OUTPUT).withPresence(PadTemplate.Presence.SOMETIMES));
    private final List<Branch> branches = new CopyOnWriteArrayList<>();
    private volatile @Nullable AudioInfo info;

    public Deinterleave() {}

    @Override
    protected Optional<Caps> translateCaps(Pad from, Caps caps) {
        return Optional.of(caps.map(fields -> fields.without("layout", "channels", "channel-mask")));
    }

    @Override
    protected void onUnblock() {
        branches.forEach(branch -> branch.pool.unblock());
    }

    @Override
    protected void onStop() {
        info = null;
        keepBranches(0);
    }

    private void keepBranches(int count) {
        while (branches.size() > count) {
            Branch last = branches.removeLast();
            last.pad.push(new EosEvent());
            removePad(last.pad);
            last.pool.close();
        }
    }

    private void configure(AudioInfo format) {
        info = format;
        keepBranches(format.channels());
        AudioInfo mono = AudioInfo.of(format.format(), format.rate(), 1);
        List<ChannelPosition> positions = format.positions();
        for (int channel = 0; channel < format.channels(); channel++) {
            CapsEvent caps = new CapsEvent((keepPositions.get()
                            ? mono.withChannelMask(positions.get(channel).mask())
                            : mono)
                    .toCaps());
            if (channel < branches.size()) {
                branches.get(channel).pad.push(caps);
            } else {
                addBranch(new SrcPad(template.padName(channel), template), caps);
            }
        }
        noMorePads();
    }

    private void addBranch(SrcPad pad, CapsEvent caps) {
        List<Event> events = new ArrayList<>(List.of(new StreamStartEvent(path() + "/" + pad.name()), caps));
        sink.stickyEvents().stream()
                .filter(event -> !(event instanceof StreamStartEvent || event instanceof CapsEvent))
                .forEach(events::add);
        branches.add(new Branch(pad, new GrowingPool(pad)));
        addPad(pad, events.toArray(new Event[0]));
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        switch (event) {
            case CapsEvent change -> configure(AudioInfo.fromCaps(change.caps()));
            case FlushStartEvent _ -> onUnblock();
            case FlushStopEvent _ -> branches.forEach(branch -> branch.pool.open());
            case ReconfigureEvent _ -> branches.forEach(branch -> branch.pool.reconfigure());
            case EosEvent _
            when branches.isEmpty() ->
                throw new PipelineException(sink.describeOrigin() + " ended before it said how many channels it has");
            default -> {}
        }
        return super.onEvent(pad, event);
    }

    @Override
    protected FlowResult onBuffer(SinkPad pad, Buffer buffer) {
        try (buffer;
                Mapping source = buffer.map(MapMode.READ)) {
            if (!(info instanceof AudioInfo format)) {
                throw new PipelineException("it got data with no caps; put a parser or a decoder before it");
            }
            int frames = Frames.count(buffer, format);
            int width = format.format().bytesPerSample();
            FlowResult result = FlowResult.NOT_LINKED;
            for (int channel = 0; channel < branches.size(); channel++) {
                Branch branch = branches.get(channel);
                if (branch.pad.isLinked()) {
                    Buffer mono = branch.pool.acquire((long) frames * width).copyMetadata(buffer);
                    try (Mapping target = mono.map(MapMode.WRITE)) {
                        pick(source.segment(), format, channel, target.segment());
                    }
                    result = result.combine(branch.pad.push(mono));
                }
            }
            return result;
        }
    }

    private static void pick(MemorySegment source, AudioInfo format, int channel, MemorySegment target) {
        int width = format.format().bytesPerSample();
        int step = format.bytesPerFrame();
        for (long from = (long) channel * width, to = 0; to < target.byteSize(); from += step, to += width) {
            switch (width) {
                case 2 ->
                    target.set(
                            ValueLayout.JAVA_SHORT_UNALIGNED, to, source.get(ValueLayout.JAVA_SHORT_UNALIGNED, from));
                case 4 ->
                    target.set(ValueLayout.JAVA_INT_UNALIGNED, to, source.get(ValueLayout.JAVA_INT_UNALIGNED, from));
                default -> MemorySegment.copy(source, from, target, to, width);
            }
        }
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        if (info instanceof AudioInfo format) {
            branches.stream()
                    .filter(branch -> branch.pad.isLinked())
                    .forEach(branch -> branch.pool.plan(plan, plan.bufferSize(sink) / format.channels()));
        }
    }
}
