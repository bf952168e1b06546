package dev.millrace.ffmpeg.internal.demux;

import static org.bytedeco.ffmpeg.global.avutil.av_dict_get;

import dev.millrace.base.ByteInput;
import dev.millrace.base.Demuxer;
import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.event.EosEvent;
import dev.millrace.event.GapEvent;
import dev.millrace.event.ProtectionEvent;
import dev.millrace.event.TagEvent;
import dev.millrace.ffmpeg.internal.av.Av;
import dev.millrace.ffmpeg.internal.stream.PacketSizes;
import dev.millrace.ffmpeg.internal.stream.Tags;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.PipelineException;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import dev.millrace.time.ClockTime;
import dev.millrace.time.SeekFlag;
import dev.millrace.time.Segment;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Reads a stream of bytes with libavformat and sends its packets in order of time. Subclasses say which format it is
 * and where each stream goes. Timestamps are shifted so that none is negative, and the segment with them.
 */
public abstract class AvDemuxer extends Demuxer {
    private static final long FILE_LOOKAHEAD = 10 * ClockTime.SECOND;
    private static final long STREAM_LOOKAHEAD = ClockTime.SECOND;

    /** A stream that lags this much gets a gap, which is well before a queue's default limit. */
    private static final long LONGEST_SILENCE = 400 * ClockTime.MILLISECOND;

    private final Map<Track, SrcPad> pads = new ConcurrentHashMap<>();
    private final Map<Track, Structure> sentCaps = new HashMap<>();
    private volatile long duration = ClockTime.NONE;
    private volatile long indexBytes;
    private volatile @Nullable Session session;

    /** What is known from the header on. */
    private static final class Session {
        final ContainerReader reader;
        final Interleaver packets;
        final Truncation truncation;
        Structure tags = Tags.NONE;
        List<ProtectionEvent> protections = List.of();
        boolean encrypted;

        /** Added to the container's times. */
        long shift;

        long earliest;
        boolean endChecked;
        boolean warned;

        /** After a seek, pictures before this key frame and sound before this time are not needed. */
        long firstKey = Av.NO_TIME;

        long firstSound = Av.NO_TIME;

        Session(ContainerReader reader, long lookahead, Truncation truncation) {
            this.reader = reader;
            this.packets = new Interleaver(reader, lookahead);
            this.truncation = truncation;
        }
    }

    protected AvDemuxer(Caps caps) {
        super(caps);
    }

    /** FFmpeg's name for the format of the input, which may be looked at but not consumed. */
    protected abstract String format(ByteInput input);

    /** The format's name for people. */
    protected abstract String formatLabel();

    /** The pad for a stream, which need not be added yet, or null to leave the stream out. */
    protected abstract @Nullable SrcPad padFor(Track track);

    /** Starts a stream, or changes its caps. */
    protected void announce(SrcPad pad, Structure caps, Structure tags) {
        beginOutput(pad, Caps.of(caps));
    }

    /** Takes a packet that is ready to go. */
    protected void deliver(SrcPad pad, Buffer packet) {
        push(pad, packet);
    }

    @Override
    protected void onOpen() {
        Av.preload();
    }

    @Override
    protected final void open(ByteInput input) {
        if (input.peek(1).length == 0) {
            if (isFinishing()) {
                return;
            }
            throw refusal("is empty");
        }
        String format = format(input);
        Truncation truncation = new Truncation(format, input);
        Mp4Layout layout = format.equals("mov") ? new Mp4Layout(input) : null;
        if (layout != null && layout.obstacle().isPresent()) {
            throw refusal(layout.obstacle().get());
        }
        Optional<String> fault = openSession(format, input, truncation, Long.MAX_VALUE);
        long whole = fault.isPresent() && layout != null && input.isSeekable() ? layout.wholeLength() : 0;
        if (whole > 0 && whole < input.size()) {
            // FFmpeg refuses all fragments if the header of the last is cut.
            stop();
            fault = openSession(format, input, truncation, whole);
        }
        Session now = Objects.requireNonNull(session);
        ContainerReader reader = now.reader;
        if (fault.isPresent() || reader.tracks().isEmpty()) {
            if (isFinishing()) {
                stop();
                return;
            } else if (!input.isSeekable() && fault.orElse("").startsWith("Missing packet table")) {
                throw refusal(
                        "is a CAF file whose packet table is at its end, and it comes from a source that cannot seek; read it from a file");
            }
            throw refusal("is truncated, damaged or not " + formatLabel() + " ("
                    + fault.orElse("it has no audio or video") + ")");
        }
        now.tags = reader.tags().with("container-format", formatLabel());
        now.protections = layout == null ? List.of() : layout.protections();
        now.encrypted = (layout != null && layout.isEncrypted())
                || reader.tracks().stream()
                        .anyMatch(track -> av_dict_get(track.stream.metadata(), "enc_key_id", null, 0) != null);
        duration = reader.duration();
        indexBytes = reader.indexBytes();
        chooseSegment(now);
        // Subtitles come last, so that an element that takes anything is linked to picture or sound.
        reader.tracks().stream()
                .sorted(Comparator.comparing(track -> !track.isDense()))
                .forEach(track -> expose(now, track));
    }

    /** Gives the reason if the header is unusable. */
    private Optional<String> openSession(String format, ByteInput input, Truncation truncation, long limit) {
        Av.load();
        ContainerReader reader = new ContainerReader(format, input, limit, account());
        session = new Session(reader, input.isSeekable() ? FILE_LOOKAHEAD : STREAM_LOOKAHEAD, truncation);
        return reader.open();
    }

    private PipelineException refusal(String predicate) {
        return new PipelineException(sinkPad().describeOrigin() + " " + predicate);
    }

    private void chooseSegment(Session now) {
        now.packets.fill();
        long start = now.reader.startTime();
        now.earliest = now.packets.first() instanceof Packet first ? first.dts() : start;
        now.shift = Math.max(0, -Math.min(now.earliest, start));
        long origin = start + now.shift;
        setSegment(segment().withStart(origin).withPosition(origin).withDuration(duration));
        now.reader.tracks().forEach(track -> track.reached = origin);
    }

    private void expose(Session now, Track track) {
        sentCaps.put(
                track,
                track.waiting.isEmpty() ? track.caps() : track.waiting.element().caps());
        SrcPad pad = padFor(track);
        if (pad != null) {
            pads.put(track, pad);
            announce(pad, Objects.requireNonNull(sentCaps.get(track)), now.tags);
            push(pad, new TagEvent(now.tags, true));
            push(pad, new TagEvent(track.tags(), false));
            now.protections.forEach(event -> push(pad, event));
        }
    }

    @Override
    protected final boolean readNext(ByteInput input) {
        Session now = session;
        if (now == null) {
            return false;
        } else if (now.encrypted) {
            throw refusal("is encrypted, and cannot be decoded without its keys; use a copy that has no DRM");
        }
        now.packets.fill();
        reportFaults(now);
        Packet packet = now.packets.take();
        if (packet == null) {
            return false;
        }
        Track track = packet.track();
        long time = packet.dts() + now.shift;
        long stop = segment().stop();
        track.done |= stop != ClockTime.NONE && time >= stop;
        if (track.done || isBeforeSeek(now, packet)) {
            packet.buffer().close();
            return !track.done
                    || (time < stop + FILE_LOOKAHEAD
                            && now.reader.tracks().stream().anyMatch(each -> each.isDense() && !each.done));
        }
        send(now, packet);
        fillGaps(now, time);
        return true;
    }

    private static boolean isBeforeSeek(Session now, Packet packet) {
        Track track = packet.track();
        if (track.kind().isVisual()) {
            track.awaitsKey &= !packet.isKey() || packet.showTime() < now.firstKey;
            return track.awaitsKey;
        }
        return packet.showTime() + packet.duration() < now.firstSound;
    }

    private void send(Session now, Packet packet) {
        Track track = packet.track();
        if (!sentCaps.containsKey(track)) {
            track.reached = Math.max(0, packet.dts() + now.shift);
            expose(now, track);
        }
        SrcPad pad = pads.get(track);
        if (pad == null) {
            packet.buffer().close();
            return;
        }
        if (!packet.caps().equals(sentCaps.put(track, packet.caps()))) {
            announce(pad, packet.caps(), now.tags);
        }
        long dts = packet.dts() + now.shift;
        track.reached = Math.max(track.reached, packet.showTime() + now.shift + packet.duration());
        Buffer timed = packet.buffer()
                .setPts(packet.pts() == Av.NO_TIME ? ClockTime.NONE : Math.max(0, packet.pts() + now.shift))
                .setDts(Math.max(0, dts));
        Buffer clipped = track.codec.isRaw() ? track.clip(timed, segment()) : timed;
        if (clipped != null) {
            deliver(pad, clipped);
        }
    }

    /** Tells those who wait for a silent stream that they need not. */
    private void fillGaps(Session now, long time) {
        for (Map.Entry<Track, SrcPad> output : pads.entrySet()) {
            Track track = output.getKey();
            if (time - track.reached <= LONGEST_SILENCE) {
                continue;
            }
            boolean over = now.packets.isExhausted()
                    && track.waiting.isEmpty()
                    && !segment().has(SeekFlag.SEGMENT);
            push(output.getValue(), over ? new EosEvent() : new GapEvent(track.reached, time - track.reached));
            track.reached = over ? Long.MAX_VALUE : time;
        }
    }

    private void reportFaults(Session now) {
        if (!now.warned && !now.reader.damage().isEmpty()) {
            now.warned = true;
            warn(sinkPad().describeOrigin() + " is damaged (" + now.reader.damage()
                    + "); reading goes on after the damage");
        }
        if (!now.packets.isExhausted() || now.endChecked || isFinishing()) {
            return;
        }
        Optional<String> missing = now.truncation.find(now.reader);
        now.endChecked = true;
        boolean needsEnd = segment().stop() == ClockTime.NONE
                || now.reader.end() == Av.NO_TIME
                || now.reader.end() + now.shift < segment().stop();
        if (missing.isPresent() && needsEnd) {
            failAtEnd(refusal("is truncated: " + missing.get()));
        } else if (now.reader.end() == Av.NO_TIME
                && now.reader.tracks().stream().anyMatch(Track::isDense)) {
            throw refusal("is truncated or not " + formatLabel() + ": it has no frames");
        } else if (!now.reader.fatalDamage().isEmpty() && needsEnd) {
            failAtEnd(refusal("is damaged, and cannot be read to its end (" + now.reader.fatalDamage() + ")"));
        } else if (Truncation.isRagged(now.reader)) {
            warn(sinkPad().describeOrigin() + " is truncated: it starts or ends in the middle of a packet");
        }
    }

    @Override
    protected final Segment seek(ByteInput input, Segment segment) {
        Session now = Objects.requireNonNull(session);
        now.packets.clear();
        now.endChecked = false;
        KeyFrameSeek search = new KeyFrameSeek(now.reader, now.earliest);
        long target = segment.position() - now.shift;
        KeyFrameSeek.Key key = search.find(target);
        Segment result = segment;
        if (key != null && segment.has(SeekFlag.KEY_UNIT) && key.pts() < target) {
            long back = Math.min(segment.start() - (key.pts() + now.shift), segment.time());
            result = back <= 0
                    ? segment
                    : segment.withStart(segment.start() - back)
                            .withTime(segment.time() - back)
                            .withPosition(segment.start() - back);
        }
        long start = result.position() - now.shift;
        search.moveBefore(key, start);
        now.firstKey = key == null ? Av.NO_TIME : key.pts();
        now.firstSound = start - KeyFrameSeek.AUDIO_LEAD;
        for (Track track : now.reader.tracks()) {
            track.reached = result.position();
            track.done = false;
            track.awaitsKey = track.equals(search.lead()) && key != null;
        }
        return result;
    }

    @Override
    protected final boolean isSeekable() {
        return !pads.isEmpty();
    }

    @Override
    protected final long duration() {
        return duration;
    }

    @Override
    protected void flush() {
        if (session instanceof Session now) {
            now.packets.clear();
            now.reader.resynchronize();
        }
    }

    @Override
    protected void stop() {
        if (session instanceof Session now) {
            now.packets.clear();
            now.reader.close();
        }
        session = null;
        duration = ClockTime.NONE;
        pads.clear();
        sentCaps.clear();
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        super.planMemory(plan);
        pads.forEach((track, pad) -> plan.producesAbout(
                pad, 2, Math.max(track.largestPacket, PacketSizes.largest(track.caps())), "packets"));
        if (pads.size() > 1 && session instanceof Session now) {
            plan.uses(1, now.packets.mostBytes(), "reading ahead to interleave");
        }
        if (!pads.isEmpty()) {
            plan.estimates((2 << 20) + indexBytes, "FFmpeg's demuxer and its index");
        }
    }
}
