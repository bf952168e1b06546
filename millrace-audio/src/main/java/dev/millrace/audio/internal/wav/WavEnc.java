package dev.millrace.audio.internal.wav;

import dev.millrace.audio.AudioFormat;
import dev.millrace.audio.AudioInfo;
import dev.millrace.audio.AudioLayout;
import dev.millrace.audio.internal.frames.GrowingPool;
import dev.millrace.caps.Caps;
import dev.millrace.caps.IntRange;
import dev.millrace.caps.Structure;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStartEvent;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.event.GapEvent;
import dev.millrace.event.SeekEvent;
import dev.millrace.event.SegmentEvent;
import dev.millrace.event.TagEvent;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.graph.SinkPad;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Mapping;
import dev.millrace.query.Seeking;
import dev.millrace.query.SeekingQuery;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Writes WAV with the stream's tags: {@code audiotestsrc num-buffers=100 ! wavenc ! filesink location=out.wav}. Where
 * downstream can seek, the header gets its sizes at the end and turns into RF64 past 4 GiB; elsewhere it says that the
 * length is unknown.
 */
public final class WavEnc extends Element {
    private static final Caps WAV = Caps.of(Structure.of("audio/x-wav"));
    private static final Caps RF64 = Caps.of(Structure.of("audio/x-rf64"));
    private static final Caps INPUT = AudioInfo.templateCaps(
                    AudioLayout.INTERLEAVED,
                    AudioFormat.S32LE,
                    AudioFormat.S24LE,
                    AudioFormat.S16LE,
                    AudioFormat.U8,
                    AudioFormat.F32LE,
                    AudioFormat.F64LE)
            .append(Caps.of(Structure.of("audio/x-alaw"), Structure.of("audio/x-mulaw"))
                    .with("rate", new IntRange(1, AudioInfo.MAX_RATE))
                    .with("channels", new IntRange(1, 2)));

    private final SinkPad sink = addSinkPad(INPUT);
    private final SrcPad src = addSrcPad(WAV.append(RF64));
    private final GrowingPool pool = new GrowingPool(src);
    private volatile @Nullable WavHeader header;
    private volatile int largestOwnBuffer;

    // Used on the streaming thread.
    private Structure tags = InfoTags.NONE;
    private byte[] tagsInHeader = {};
    private WavHeader.Form form = WavHeader.Form.EITHER;
    private boolean seekable;
    private long headerSize;
    private long dataSize;

    public WavEnc() {}

    @Override
    protected void onStart() {
        header = null;
        tags = InfoTags.NONE;
        headerSize = 0;
        dataSize = 0;
        pool.open();
    }

    @Override
    protected void onUnblock() {
        pool.unblock();
    }

    @Override
    protected void onStop() {
        pool.close();
    }

    @Override
    protected FlowResult onBuffer(SinkPad pad, Buffer buffer) {
        Buffer samples;
        try (buffer) {
            FlowResult begun = begin();
            if (begun != FlowResult.OK) {
                return begun;
            }
            samples = header().order.isSorted() ? buffer.retain() : inFileOrder(buffer);
        }
        dataSize += samples.size();
        return src.push(samples);
    }

    private Buffer inFileOrder(Buffer buffer) {
        Buffer copy = pool.acquire(buffer.size()).copyMetadata(buffer);
        try (Mapping mapping = copy.map(MapMode.WRITE)) {
            buffer.extract(0, mapping.segment());
            header().order.rearrange(mapping.segment(), header().sampleSize, false);
        }
        return copy;
    }

    private WavHeader header() {
        if (header instanceof WavHeader known) {
            return known;
        }
        throw new PipelineException("it got no caps from " + sink.describeOrigin()
                + ", so it cannot write a header; put a parser or a decoder before it");
    }

    private FlowResult begin() {
        if (headerSize > 0) {
            return FlowResult.OK;
        }
        seekable = src.peerQuery(new SeekingQuery(Format.BYTES))
                .filter(Seeking::seekable)
                .isPresent();
        form = src.caps().equals(Optional.of(RF64))
                ? WavHeader.Form.RF64
                : seekable ? WavHeader.Form.EITHER : WavHeader.Form.RIFF;
        tagsInHeader = InfoTags.chunk(tags);
        byte[] bytes = header().toBytes(-1, 0, tagsInHeader, form);
        headerSize = bytes.length;
        moveTo(0);
        return push(bytes, true);
    }

    private void moveTo(long offset) {
        src.push(new SegmentEvent(Segment.of(Format.BYTES).withStart(offset).withPosition(offset)));
    }

    private FlowResult push(byte[] bytes, boolean isHeader) {
        largestOwnBuffer = Math.max(largestOwnBuffer, bytes.length);
        return src.push(Buffer.copyOf(bytes).set(BufferFlag.HEADER, isHeader));
    }

    /** A reader of a stream with no length would take anything after the samples for sound. */
    private void finish() {
        if (begin() != FlowResult.OK || !seekable) {
            return;
        }
        byte[] allTags = InfoTags.chunk(tags);
        byte[] lateTags = Arrays.equals(allTags, tagsInHeader) ? new byte[0] : allTags;
        byte[] trailer = new byte[(int) (dataSize % 2) + lateTags.length];
        System.arraycopy(lateTags, 0, trailer, trailer.length - lateTags.length, lateTags.length);
        if (trailer.length == 0 || push(trailer, false) == FlowResult.OK) {
            moveTo(0);
            push(header().toBytes(dataSize, trailer.length, tagsInHeader, form), true);
        }
    }

    private void accept(Caps caps) {
        WavHeader next = new WavHeader(caps);
        if (headerSize > 0 && !header().matches(next)) {
            throw new PipelineException("the format changed to " + caps + ", but a WAV file has only one; put"
                    + " audioconvert ! audioresample and a caps filter with format, rate and channels before it");
        }
        header = next;
        Caps possible = src.peerCaps(src.template().caps());
        if (possible.isEmpty()) {
            throw src.negotiationFailure(WAV);
        }
        src.push(new CapsEvent(possible.canIntersect(WAV) ? WAV : RF64));
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        switch (event) {
            case CapsEvent change -> accept(change.caps());
            case TagEvent more -> more.tags().fields().forEach((name, value) -> tags = tags.with(name, value));
            case SegmentEvent _ -> {
                return true;
            }
            case GapEvent _ -> {
                return header == null || begin() == FlowResult.OK;
            }
            case SeekEvent request
            when request.seek().format() == Format.BYTES -> {
                return false;
            }
            case EosEvent _ -> finish();
            case FlushStartEvent _ -> pool.unblock();
            case FlushStopEvent _ -> {
                // The file starts again, as the header may have been flushed away.
                headerSize = 0;
                dataSize = 0;
                pool.open();
            }
            default -> {}
        }
        return super.onEvent(pad, event);
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        if (header instanceof WavHeader known) {
            plan.uses(2, Math.max(256, largestOwnBuffer), "header");
            pool.plan(plan, known.order.isSorted() ? 0 : plan.bufferSize(sink));
        }
    }
}
