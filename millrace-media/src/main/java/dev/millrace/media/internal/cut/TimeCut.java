package dev.millrace.media.internal.cut;

import dev.millrace.audio.AudioInfo;
import dev.millrace.audio.AudioLayout;
import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.GapEvent;
import dev.millrace.event.SegmentEvent;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.Pad;
import dev.millrace.graph.SinkPad;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import dev.millrace.node.Property;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the frames that start in a span of stream time, or the samples that lie in it, and then ends the stream:
 * {@code filesrc location=in.mp4 ! decodebin ! timecut from=1000000000 to=2000000000 ! fakesink}. Timestamps and
 * running time count from the start of the span, and stream time stays as it was. It does not seek, so it also cuts
 * streams that cannot; a seek to before the span only saves the decoding.
 */
public final class TimeCut extends Element {
    private static final Caps RAW = Caps.of(Structure.of("video/x-raw"), Structure.of("audio/x-raw"));

    /** Containers round timestamps, so sound counts as unbroken within this much. */
    private static final long JITTER = 40 * ClockTime.MILLISECOND;

    private final Supplier<Long> from =
            declare(Property.ofLong("from", 0, "Stream time of the start, included, in nanoseconds")
                    .withRange(0L, Long.MAX_VALUE));
    private final Supplier<Long> to = declare(
            Property.ofLong("to", ClockTime.NONE, "Stream time of the end, excluded, in nanoseconds; -1 for none")
                    .withRange(-1L, Long.MAX_VALUE));
    private final SinkPad sink = addSinkPad(RAW);
    private final SrcPad src = addSrcPad(RAW);

    // Used on the streaming thread.
    private final StreamTimes times = new StreamTimes();
    private @Nullable AudioInfo audio;
    private long nextSample = ClockTime.NONE;

    public TimeCut() {
        setTransparent();
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        switch (event) {
            case CapsEvent change -> {
                audio = change.caps().structure(0).name().equals(AudioInfo.MEDIA_TYPE)
                        ? AudioInfo.fromCaps(change.caps())
                        : null;
                nextSample = ClockTime.NONE;
            }
            case SegmentEvent change -> {
                times.reset();
                nextSample = ClockTime.NONE;
                return src.push(new SegmentEvent(Segment.of(Format.TIME).withTime(from.get()), change.stamp()));
            }
            case GapEvent _ -> {
                return true;
            }
            default -> {}
        }
        return super.onEvent(pad, event) || (pad instanceof SinkPad && src.hasEnded());
    }

    @Override
    protected FlowResult onBuffer(SinkPad pad, Buffer buffer) {
        Buffer kept;
        boolean last;
        try (buffer) {
            long time = times.of(buffer, sink);
            if (audio instanceof AudioInfo info) {
                kept = cutSound(buffer, time, info);
                last = to.get() != ClockTime.NONE && nextSample >= toSamples(to.get(), info);
            } else {
                last = to.get() != ClockTime.NONE && Math.max(0, time) >= to.get();
                kept = last ? null : cutPicture(buffer, time);
            }
        }
        FlowResult result = kept == null ? FlowResult.OK : src.push(kept);
        if (last && result == FlowResult.OK) {
            src.push(new EosEvent());
            return FlowResult.EOS;
        }
        return result;
    }

    /** A frame that an edit list cuts into still opens the media. */
    private @Nullable Buffer cutPicture(Buffer frame, long time) {
        long start = time < 0 && time + frame.duration() > 0 ? 0 : time;
        return start < from.get()
                ? null
                : frame.copy().setPts(start - from.get()).setDts(ClockTime.NONE);
    }

    private @Nullable Buffer cutSound(Buffer sound, long time, AudioInfo info) {
        long stated = toSamples(time, info);
        long first = nextSample != ClockTime.NONE && Math.abs(stated - nextSample) < toSamples(JITTER, info)
                ? nextSample
                : stated;
        long count = sound.size() / info.bytesPerFrame();
        nextSample = first + count;
        long origin = toSamples(from.get(), info);
        long start = Math.max(first, origin);
        long end = to.get() == ClockTime.NONE ? nextSample : Math.min(nextSample, toSamples(to.get(), info));
        if (end <= start) {
            return null;
        }
        Buffer part = end - start == count ? sound.copy() : slice(sound, start - first, end - start, info);
        long pts = info.framesToTime(start - origin);
        return part.setPts(pts)
                .setDts(ClockTime.NONE)
                .setDuration(info.framesToTime(end - origin) - pts)
                .setOffset(start - origin)
                .setEndOffset(end - origin);
    }

    private static Buffer slice(Buffer sound, long skip, long count, AudioInfo info) {
        int planes = info.layout() == AudioLayout.INTERLEAVED ? 1 : info.channels();
        long step = info.bytesPerFrame() / planes;
        Buffer part = Buffer.empty();
        for (int plane = 0; plane < planes; plane++) {
            part.append(sound.region(plane * (sound.size() / planes) + skip * step, count * step));
        }
        return part;
    }

    private static long toSamples(long time, AudioInfo info) {
        return ClockTime.scaleRound(time, info.rate(), ClockTime.SECOND);
    }
}
