package dev.millrace.net.internal.rtp;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.net.internal.Buffers;
import dev.millrace.node.Property;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Segment;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Puts 16-bit big-endian sound into RTP packets (RFC 3551, section 4.5.11), a whole number of frames in each.
 *
 * <pre>audiotestsrc is-live=true ! audioconvert ! rtpL16pay ! udpsink</pre>
 */
public final class L16Pay extends Payloader {
    // Timestamps that are off by less than this are jitter, and the packets stay contiguous.
    private static final long TOLERANCE = 40 * ClockTime.MILLISECOND;
    private static final long HOUR = 3600 * ClockTime.SECOND;

    private final Supplier<Long> maxTime =
            declare(Property.ofLong("max-ptime", -1, "Most nanoseconds of sound in a packet; -1 for all that fits")
                    .withRange(-1L, HOUR));
    private final Supplier<Long> minTime =
            declare(Property.ofLong("min-ptime", 0, "Fewest nanoseconds of sound in a packet, as far as they fit")
                    .withRange(0L, HOUR));
    private final Supplier<Long> timeMultiple = declare(
            Property.ofLong("ptime-multiple", 0, "Packets last a multiple of this many nanoseconds; 0 for any length")
                    .withRange(0L, HOUR));

    private int rate = 1;
    private int frameSize = 2;
    private @Nullable Buffer pending;
    // The run of contiguous sound: where it began, and the frames sent since.
    private long runPts = ClockTime.NONE;
    private int runTimestamp;
    private long sent;
    private @Nullable Segment runSegment;

    public L16Pay() {
        super(L16Depay.RAW, "application/x-rtp,media=audio,encoding-name=L16");
    }

    /** Rate and channels are the same on both sides, so a caps filter after the payloader can choose them. */
    @Override
    protected Optional<Caps> translateCaps(Pad from, Caps caps) {
        boolean forwards = from.equals(sink);
        Caps other = (forwards ? src : sink).template().caps();
        if (caps.isAny()) {
            return Optional.of(other);
        }
        return Optional.of(caps.map(given -> {
            Structure result = other.structure(0);
            if (!forwards && given.getInt("payload").orElse(0) / 2 == 5) {
                result = result.with("rate", 44_100)
                        .with("channels", given.getInt("payload").orElse(0) == 10 ? 2 : 1);
            }
            result = carry(given, forwards ? "rate" : "clock-rate", result, forwards ? "clock-rate" : "rate");
            return carry(given, "channels", result, "channels");
        }));
    }

    private static Structure carry(Structure from, String field, Structure to, String name) {
        return from.get(field).map(value -> to.with(name, value)).orElse(to);
    }

    @Override
    void configure(Structure input) {
        int channels = input.getInt("channels").orElse(1);
        rate = input.getInt("rate").orElse(1);
        frameSize = 2 * channels;
        if (frameSize > room()) {
            throw new PipelineException("one frame of " + channels + " channels does not fit in a packet; raise mtu");
        }
        runPts = ClockTime.NONE;
        describe(RtpCaps.of("audio", "L16", rate)
                .with("encoding-params", Integer.toString(channels))
                .with("channels", channels));
    }

    @Override
    void payload(Buffer buffer) {
        long held = pending == null ? 0 : pending.size() / frameSize;
        Segment segment = sink.segment().orElse(null);
        boolean jumps = buffer.pts() != ClockTime.NONE
                && (buffer.has(BufferFlag.DISCONT)
                        || !Objects.equals(segment, runSegment)
                        || Math.abs(buffer.pts() - timeOf(sent + held)) > TOLERANCE);
        if (runPts == ClockTime.NONE || jumps) {
            drain();
            runPts = Math.max(0, buffer.pts());
            runTimestamp = timestampOf(runPts);
            runSegment = segment;
            sent = 0;
        }
        pending = (pending == null ? Buffer.empty() : pending).append(buffer.retain());
        cut(false);
    }

    @Override
    void drain() {
        cut(true);
        dropPending();
    }

    private void cut(boolean all) {
        Buffer sound = pending;
        if (sound == null) {
            return;
        }
        long most = Math.max(1, room() / frameSize);
        most = maxTime.get() < 0 ? most : Math.clamp(RtpCaps.toTicks(maxTime.get(), rate), 1, most);
        long multiple = all ? 1 : Math.clamp(RtpCaps.toTicks(timeMultiple.get(), rate), 1, most);
        most -= most % multiple;
        long fewest = all ? 1 : Math.clamp(RtpCaps.toTicks(minTime.get(), rate), 1, most);
        long at = 0;
        while (true) {
            long frames = Math.min(most, (sound.size() - at) / frameSize) / multiple * multiple;
            if (frames < fewest) {
                break;
            }
            addPacket(runTimestamp + (int) sent, sent == 0)
                    .append(sound.region(at, frames * frameSize))
                    .setPts(timeOf(sent))
                    .setDuration(timeOf(sent + frames) - timeOf(sent));
            sent += frames;
            at += frames * frameSize;
        }
        // The rest is less than a packet, and is copied so that it holds no buffer of a pool.
        byte[] rest = RtpHeader.read(sound, at, (int) (sound.size() - at)).array();
        dropPending();
        pending = rest.length == 0 ? null : Buffers.copyOf(this, rest);
    }

    private long timeOf(long frames) {
        return runPts + RtpCaps.toNanos(frames, rate);
    }

    private void dropPending() {
        if (pending != null) {
            pending.close();
            pending = null;
        }
    }

    @Override
    void reset() {
        dropPending();
        runPts = ClockTime.NONE;
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        super.planMemory(plan);
        plan.uses(2, room(), "sound short of a packet");
    }
}
