package dev.millrace.ffmpeg.internal.parse;

import dev.millrace.caps.Fraction;
import dev.millrace.caps.Structure;
import dev.millrace.event.SegmentEvent;
import dev.millrace.event.TagEvent;
import dev.millrace.ffmpeg.internal.bitstream.Outlet;
import dev.millrace.ffmpeg.internal.bitstream.Splitter;
import dev.millrace.ffmpeg.internal.stream.Codec;
import dev.millrace.ffmpeg.internal.stream.Orientation;
import dev.millrace.ffmpeg.internal.stream.StreamCaps;
import dev.millrace.ffmpeg.internal.stream.Tags;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Account;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import org.jspecify.annotations.Nullable;

/** Parses on the thread that pushes, for input that is already packets or that has times of its own. */
final class InlineParsing implements AutoCloseable {
    private final SrcPad src;
    private final Account account;
    private final Outlet outlet;
    private Structure caps;
    private @Nullable Splitter splitter;
    private @Nullable FrameTimes times;
    private String orientation = "";
    private boolean timed;
    private boolean begun;
    private long nextPts;
    private FlowResult result = FlowResult.OK;

    InlineParsing(SrcPad src, Account account, Outlet outlet, Structure caps) {
        this.src = src;
        this.account = account;
        this.outlet = outlet;
        this.caps = caps;
    }

    /** Whether packets must be found, or at least looked at for their size and key frames. */
    private boolean needsSplitter() {
        boolean startCodes =
                caps.getString("stream-format").filter("byte-stream"::equals).isPresent();
        return !StreamCaps.isFramed(caps) || (startCodes && !caps.has("width"));
    }

    void configure(Structure next) {
        finish();
        caps = next.without("parsed", "framed").equals(next) || StreamCaps.isFramed(next)
                ? next
                : next.without("parsed", "framed");
        if (!needsSplitter()) {
            outlet.configure(caps);
        }
    }

    void begin(SegmentEvent event) {
        timed = event.segment().format() == Format.TIME;
        if (timed) {
            nextPts = event.segment().start();
            src.push(event);
        }
    }

    /** Takes a buffer. */
    FlowResult parse(Buffer buffer) {
        result = FlowResult.OK;
        if (buffer.has(BufferFlag.HEADER)
                && Codec.of(caps) == Codec.FLAC
                && !StreamCaps.headers(caps).isEmpty()) {
            buffer.close();
            return result;
        }
        if (splitter == null && needsSplitter()) {
            splitter = Splitter.of(caps, account);
        }
        if (splitter instanceof Splitter active) {
            try (buffer) {
                active.feed(buffer, packet -> accept(active, packet));
            }
        } else {
            outlet.configure(caps);
            send(buffer);
        }
        return result;
    }

    private void accept(Splitter from, Buffer packet) {
        Structure described = from.describe(caps);
        boolean visual = Codec.of(caps).kind().isVisual();
        if (visual && !described.has("width")) {
            // Nothing can be decoded before the first header.
            packet.close();
            return;
        }
        outlet.configure(described);
        if (visual
                && !begun
                && times == null
                && (packet.pts() == ClockTime.NONE || (!timed && !StreamCaps.isFramed(caps)))) {
            FrameTimes made = new FrameTimes(
                    described.getFraction("framerate").orElse(Fraction.ZERO),
                    from.displayOrder().isPresent());
            times = made;
            src.push(new SegmentEvent(
                    Segment.of(Format.TIME).withStart(made.start()).withPosition(made.start())));
        }
        String found = from.orientation().orElse(orientation.isEmpty() ? "" : "rotate-0");
        if (!found.equals(orientation)) {
            orientation = found;
            src.push(new TagEvent(Tags.NONE.with(Orientation.TAG, found), false));
        }
        if (times instanceof FrameTimes active) {
            active.add(packet, from.displayOrder().orElse(0), this::send);
        } else {
            send(packet);
        }
    }

    private void send(Buffer packet) {
        begun = true;
        if (src.segment().isEmpty()) {
            src.push(new SegmentEvent(Segment.of(Format.TIME)));
        }
        FlowResult pushed = outlet.push(packet, this::pushInTime);
        result = result == FlowResult.OK ? pushed : result;
    }

    /** Where several frames of sound came in one buffer, only the first has a time. */
    private FlowResult pushInTime(Buffer packet) {
        Buffer out = packet.pts() == ClockTime.NONE
                        && packet.duration() != ClockTime.NONE
                        && caps.name().startsWith("audio/")
                ? packet.makeWritable().setPts(nextPts)
                : packet;
        if (out.pts() != ClockTime.NONE) {
            nextPts = out.pts() + Math.max(0, out.duration());
        }
        return src.push(out);
    }

    /** Sends what is held; false if the input ended in the middle of a packet. */
    boolean finish() {
        boolean whole = true;
        if (splitter instanceof Splitter active) {
            splitter = null;
            try (active) {
                whole = active.finish(packet -> accept(active, packet));
            }
        }
        if (times instanceof FrameTimes active) {
            active.finish(this::send);
        }
        return whole;
    }

    boolean hasSentAny() {
        return begun;
    }

    /** Drops what is held; parsing can go on afterwards. */
    @Override
    public void close() {
        if (splitter != null) {
            splitter.close();
        }
        if (times != null) {
            times.clear();
        }
        splitter = null;
    }
}
