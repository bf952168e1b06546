package dev.millrace.ffmpeg.internal.live;

import dev.millrace.caps.Bytes;
import dev.millrace.caps.Caps;
import dev.millrace.caps.Fraction;
import dev.millrace.caps.Structure;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.GapEvent;
import dev.millrace.event.SegmentEvent;
import dev.millrace.ffmpeg.internal.av.Av;
import dev.millrace.ffmpeg.internal.stream.Codec;
import dev.millrace.ffmpeg.internal.stream.Packets;
import dev.millrace.ffmpeg.internal.stream.StreamCaps;
import dev.millrace.memory.Account;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.stream.Stream;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.jspecify.annotations.Nullable;

/** One of a server's streams, through all sessions, on its way to a {@link Lane}. Used on the receiving thread. */
final class Feed {
    /** Some streams never mark a key frame. */
    private static final int MOST_SKIPPED = 600;

    private static final long LONGEST_SILENCE = 2 * ClockTime.SECOND;

    final Lane lane;
    final Timeline.Cursor cursor = new Timeline.Cursor();
    private volatile Description description;
    private boolean discont;
    private int skipped;
    private long gapEnd;
    private boolean begun;
    private final Optional<Structure> label;

    /**
     * What a session says of a stream.
     *
     * @param index FFmpeg's number for it
     * @param codec its codec
     * @param caps its caps
     * @param parameterSets those of H.264 or H.265, with start codes, or else empty
     * @param timeBase the unit of its timestamps
     * @param reordering the most frames by which showing may follow decoding
     */
    record Description(int index, Codec codec, Structure caps, Bytes parameterSets, Fraction timeBase, int reordering) {
        /** Empty unless it is video or sound that FFmpeg understands. */
        static Optional<Description> of(AVStream stream) {
            AVCodecParameters parameters = stream.codecpar();
            return Codec.of(parameters.codec_id(), parameters.codec_type())
                    .filter(codec -> parameters.codec_id() != 0
                            && stream.time_base().num() > 0
                            && (codec.kind().isVisual() || parameters.sample_rate() > 0))
                    .map(codec -> {
                        Fraction rate = StreamCaps.firstFrameRate(
                                Stream.of(parameters.framerate(), stream.avg_frame_rate(), stream.r_frame_rate())
                                        .map(Av::fraction));
                        Structure caps = StreamCaps.of(codec, parameters, rate);
                        boolean inBand = caps.getString("stream-format")
                                .filter("byte-stream"::equals)
                                .isPresent();
                        return new Description(
                                stream.index(),
                                codec,
                                inBand ? caps.without("codec_data") : caps,
                                Bytes.of(inBand ? StreamCaps.codecData(codec, caps) : new byte[0]),
                                Av.fraction(stream.time_base()),
                                parameters.video_delay());
                    });
        }

        boolean isVisual() {
            return codec.kind().isVisual();
        }
    }

    /**
     * A packet on the server's scale of time.
     *
     * @param feed its stream
     * @param buffer its bytes and flags; whoever holds the packet owns them
     * @param times its times
     */
    record Packet(Feed feed, Buffer buffer, Timeline.Times times) {}

    /** See {@link Payload#label}. */
    Feed(Description description, Optional<Structure> label, Lane lane) {
        this.label = label;
        this.description = description;
        this.lane = lane;
    }

    /** Any thread may ask. */
    Description description() {
        return description;
    }

    /** A session begins, in which the stream may have another format. */
    void describe(Description next) {
        boolean changed = !next.caps().equals(description.caps());
        description = next;
        if (changed) {
            lane.put(capsEvent());
        }
        cursor.reordering = next.reordering();
        next.caps()
                .getFraction("framerate")
                .filter(rate -> rate.numerator() > 0)
                .ifPresent(rate -> cursor.step = Av.toNanos(1, rate.inverse()));
    }

    CapsEvent capsEvent() {
        Structure caps = description.caps();
        return new CapsEvent(
                Caps.of(label.map(rtp -> rtp.with(Payload.UNPACKED, caps)).orElse(caps)));
    }

    /** The first call says which timestamp is stream time zero. Timestamps are running times. */
    void begin(long origin) {
        if (!begun) {
            begun = true;
            gapEnd = origin;
            lane.put(new SegmentEvent(Segment.of(Format.TIME)
                    .withStart(origin)
                    .withPosition(origin)
                    .withBase(origin)));
        }
    }

    /** What comes next does not follow on from what came before. */
    void interrupt() {
        discont = true;
        skipped = 0;
        cursor.restart();
    }

    /** A copy of a packet; null if it depends on one that was missed. */
    @Nullable
    Packet copy(AVPacket packet, Account account) {
        Description now = description;
        Buffer buffer = Packets.toBuffer(
                packet, now.isVisual() ? 0 : now.caps().getInt("rate").orElse(1), account);
        if (discont && buffer.has(BufferFlag.DELTA_UNIT) && skipped++ < MOST_SKIPPED) {
            buffer.close();
            return null;
        } else if (discont) {
            buffer = withParameterSets(buffer, account).set(BufferFlag.DISCONT, true);
            discont = false;
        }
        if (packet.duration() > 0) {
            cursor.step = Av.toNanos(packet.duration(), now.timeBase());
            buffer.setDuration(cursor.step);
        }
        return new Packet(
                this,
                buffer,
                new Timeline.Times(Av.toNanos(packet.pts(), now.timeBase()), Av.toNanos(packet.dts(), now.timeBase())));
    }

    /** Many cameras give these only when a session is set up. They go after a delimiter, if the frame has one. */
    private Buffer withParameterSets(Buffer frame, Account account) {
        byte[] sets = description.parameterSets().toArray();
        if (sets.length == 0) {
            return frame;
        }
        try (frame) {
            byte[] bytes = frame.toArray();
            int header = bytes.length > 8 && bytes[2] == 0 ? 4 : 3;
            boolean h264 = description.codec() == Codec.H264;
            boolean delimited =
                    bytes.length > 8 && (h264 ? (bytes[header] & 0x1f) == 9 : (bytes[header] >> 1 & 0x3f) == 35);
            int at = delimited ? header + (h264 ? 2 : 3) : 0;
            byte[] joined = ByteBuffer.allocate(bytes.length + sets.length)
                    .put(bytes, 0, at)
                    .put(sets)
                    .put(bytes, at, bytes.length - at)
                    .array();
            return Packets.copyOf(joined, account).set(BufferFlag.DELTA_UNIT, frame.has(BufferFlag.DELTA_UNIT));
        }
    }

    /** Tells downstream not to wait for a stream that is silent while another has reached a time. */
    void keepUpWith(long time) {
        long from = Math.max(cursor.end, gapEnd);
        if (time - from > LONGEST_SILENCE + cursor.step) {
            gapEnd = time - LONGEST_SILENCE / 2;
            lane.put(new GapEvent(from, gapEnd - from));
        }
    }
}
