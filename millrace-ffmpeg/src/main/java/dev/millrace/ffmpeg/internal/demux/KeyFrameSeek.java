package dev.millrace.ffmpeg.internal.demux;

import dev.millrace.ffmpeg.internal.stream.Codec;
import dev.millrace.memory.Buffer;
import dev.millrace.time.ClockTime;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** Finds the key frame from which a time can be decoded. Containers are only asked to get near; the packets decide. */
final class KeyFrameSeek {
    /** Sound is decoded from this much earlier, as its frames lean on those before. */
    static final long AUDIO_LEAD = 300 * ClockTime.MILLISECOND;

    /** How far streams that are not indexed may lie apart in a file. */
    private static final long SKEW = ClockTime.SECOND;

    private final ContainerReader reader;
    private final Track lead;
    private final long earliest;

    /**
     * A key frame's times.
     *
     * @param pts when it is shown
     * @param dts when it is decoded
     */
    record Key(long pts, long dts) {}

    /** {@code earliest} is the decoding time of the file's first packet. */
    KeyFrameSeek(ContainerReader reader, long earliest) {
        this.reader = reader;
        this.earliest = earliest;
        this.lead = reader.tracks().stream()
                .min(Comparator.comparingInt(track -> track.kind().isVisual() ? 0 : track.isDense() ? 1 : 2))
                .orElseThrow();
    }

    Track lead() {
        return lead;
    }

    /** The last key frame that is shown by {@code target}, or else the first; null if there is no video. */
    @Nullable
    Key find(long target) {
        if (!lead.kind().isVisual()) {
            return null;
        }
        for (long back = 0; ; back = Math.max(SKEW / 4, back * 4)) {
            boolean fromStart = moveTo(target - back);
            Key key = scan(target, fromStart, back == 0 && !lacksIndex());
            if (key != null || fromStart) {
                return key;
            }
        }
    }

    private boolean lacksIndex() {
        return reader.format().startsWith("mpeg");
    }

    private @Nullable Key scan(long target, boolean fromStart, boolean takeFirst) {
        Key found = null;
        for (Packet packet = reader.read(); packet != null; packet = reader.read()) {
            try (Buffer _ = packet.buffer()) {
                if (!packet.track().equals(lead)) {
                    continue;
                }
                boolean wanted = packet.showTime() <= target || (fromStart && found == null);
                if (packet.isKey() && wanted) {
                    found = new Key(packet.showTime(), packet.dts());
                }
                if (found != null ? takeFirst || packet.dts() > target : packet.dts() > target && !fromStart) {
                    break;
                }
            }
        }
        return found;
    }

    /** Goes to where both the key frame and the sound that leads up to {@code start} are still to come. */
    void moveBefore(@Nullable Key key, long start) {
        boolean hasSound = reader.tracks().stream().anyMatch(track -> track.kind() == Codec.Kind.AUDIO);
        long forSound = hasSound ? start - AUDIO_LEAD : start;
        if (lacksIndex()) {
            moveTo(Math.min(key == null ? start : key.dts(), forSound) - SKEW);
        } else if (key != null) {
            moveTo(Math.min(key.dts(), forSound));
        } else {
            long back = 0;
            while (!moveTo(forSound - back) && overshoots(forSound)) {
                back = Math.max(SKEW, back * 4);
            }
            moveTo(forSound - back);
        }
    }

    /** On the last page of an Ogg file, for one, times are wrong unless the page before has been read. */
    private boolean overshoots(long time) {
        Packet next = reader.read();
        if (next != null) {
            next.buffer().close();
        }
        return next != null && next.dts() > time;
    }

    private boolean moveTo(long time) {
        boolean toStart = time <= earliest;
        reader.seek(lead, Math.max(time, earliest), toStart);
        return toStart;
    }
}
