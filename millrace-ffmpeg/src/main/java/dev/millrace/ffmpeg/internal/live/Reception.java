package dev.millrace.ffmpeg.internal.live;

import dev.millrace.ffmpeg.internal.av.Av;
import dev.millrace.graph.Element;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.bytedeco.ffmpeg.avcodec.AVPacket;

/** Carries the packets of one session to their streams, with running times. Used on the receiving thread. */
final class Reception implements AutoCloseable {
    private static final int MOST_EARLY = 4096;

    final RtspSession session;
    private final Element source;
    private final Map<Integer, Feed> feeds = new HashMap<>();
    private final Timeline timeline = new Timeline();
    /** The packets that FFmpeg has kept from its analysis, which wait to be placed before the present. */
    private final Deque<Feed.Packet> early = new ArrayDeque<>();

    private boolean anchored;

    /** Takes over the session. */
    Reception(RtspSession session, Element source) {
        this.session = session;
        this.source = source;
    }

    void add(Feed feed, Feed.Description description) {
        feeds.put(description.index(), feed);
        feed.describe(description);
        feed.interrupt();
    }

    /** Starts again from the present, at key frames if packets were missed. */
    void resume(boolean missed) {
        anchored = false;
        feeds.values().forEach(feed -> {
            feed.cursor.restart();
            if (missed) {
                feed.interrupt();
            }
        });
    }

    /** Borrows a packet; true if anything was sent on. */
    boolean accept(AVPacket packet) {
        Feed feed = feeds.get(packet.stream_index());
        Feed.Packet copy = feed == null || packet.size() == 0 ? null : feed.copy(packet, source.account());
        if (copy == null) {
            return false;
        }
        early.add(copy);
        if (anchored
                || early.size() >= MOST_EARLY
                || (session.isFresh() && copy.times().pts() != Av.NO_TIME)) {
            send();
        }
        return anchored;
    }

    /** Sends on whatever waits. */
    void send() {
        long now = source.runningTime();
        if (!anchored && !early.isEmpty()) {
            anchor(now);
        }
        while (early.poll() instanceof Feed.Packet packet) {
            Timeline.Times times = timeline.place(packet.feed().cursor, packet.times(), now);
            packet.feed().lane.put(packet.buffer().setPts(times.pts()).setDts(times.dts()));
            feeds.values().forEach(feed -> feed.keepUpWith(times.dts()));
        }
    }

    /** Puts the newest packet at the present, unless the oldest would then overlap what has been sent. */
    private void anchor(long now) {
        List<Feed.Packet> packets = new ArrayList<>();
        Map<Feed, Long> following = new HashMap<>();
        long newest = Long.MIN_VALUE;
        long least = Long.MIN_VALUE;
        long firstShown = Long.MAX_VALUE;
        for (Feed.Packet packet : early.reversed()) {
            Timeline.Cursor cursor = packet.feed().cursor;
            long time = cursor.decodingTime(packet.times());
            // FFmpeg gives the first frame no time.
            if (following.get(packet.feed()) instanceof Long next
                    && (time == Av.NO_TIME || packet.times().dts() == Av.NO_TIME)) {
                time = next - cursor.step;
            }
            packets.add(new Feed.Packet(
                    packet.feed(),
                    packet.buffer(),
                    new Timeline.Times(packet.times().pts(), time)));
            if (time != Av.NO_TIME) {
                following.put(packet.feed(), time);
                newest = Math.max(newest, time);
                firstShown = Math.min(firstShown, Math.max(time, packet.times().pts()));
                least = Math.max(least, cursor.end - time);
            }
        }
        early.clear();
        early.addAll(packets.reversed());
        long distance = following.isEmpty() ? now : Math.max(now - newest, least);
        timeline.anchor(distance, now);
        long origin = following.isEmpty() ? now : firstShown + distance;
        feeds.values().forEach(feed -> feed.begin(origin));
        anchored = true;
    }

    @Override
    public void close() {
        early.forEach(packet -> packet.buffer().close());
        early.clear();
        session.close();
    }
}
