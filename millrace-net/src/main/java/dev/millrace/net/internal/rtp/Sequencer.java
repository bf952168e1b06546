package dev.millrace.net.internal.rtp;

import dev.millrace.caps.Structure;
import dev.millrace.caps.Unsigned;
import dev.millrace.event.CustomEvent;
import dev.millrace.event.Direction;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.SegmentEvent;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.time.ClockTime;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The order of an RTP stream: packets wait here behind a gap until it is filled or given up, and then join the output
 * queue with their times. It knows no threads and no clock; the jitter buffer's lock guards it.
 */
final class Sequencer {
    /** A packet further than this from the rest is believed only when a neighbour follows it (RFC 3550, A.1). */
    private static final int NEAR = 100;
    /** What an entry counts for at least, so that the byte limit bounds their number too. */
    private static final int SMALLEST = 256;

    /**
     * The jitter buffer's properties, with times in nanoseconds.
     *
     * @param latency how long a gap is waited for
     * @param followsDrift whether times follow the sender's clock drift
     * @param reportsLoss whether a gap becomes an event
     * @param maxDropout the longest gap that is loss and no restart
     * @param maxMisorder how far behind a packet is late and no restart
     */
    record Settings(long latency, boolean followsDrift, boolean reportsLoss, long maxDropout, long maxMisorder) {}

    /**
     * A packet as it comes in.
     *
     * @param buffer the packet
     * @param header its header
     * @param rate its clock rate
     * @param arrival the running time at which it came off the network
     * @param received the running time at which it came here
     */
    record Packet(Buffer buffer, RtpHeader header, int rate, long arrival, long received) {}

    private record Held(Buffer buffer, long sent, long deadline) {}

    private final Runnable onDrop;
    private final NavigableMap<Long, Held> held = new TreeMap<>();
    private final Deque<Object> output = new ArrayDeque<>();
    private final long[] recent = new long[256];
    private Settings settings;
    private @Nullable SenderTime time;
    private @Nullable Packet stranger;
    private int ssrc;
    private int rate;
    // Sequence numbers here count on through wraps; next is negative until the first packet has left.
    private long highest;
    private long next = -1;
    private long lastPts;
    private long latestPts = ClockTime.NONE;
    private boolean discont;
    private long bytes;
    private long pushed;
    private long lost;
    private long late;
    private long duplicates;

    Sequencer(Settings settings, Runnable onDrop) {
        this.settings = settings;
        this.onDrop = onDrop;
    }

    void configure(Settings settings) {
        this.settings = settings;
    }

    long bytes() {
        return bytes;
    }

    boolean hasOutput() {
        return !output.isEmpty();
    }

    /** The running time at which the first gap is given up, or {@link ClockTime#NONE}. */
    long deadline() {
        return held.isEmpty() ? ClockTime.NONE : held.firstEntry().getValue().deadline();
    }

    /** Takes ownership of the packet. */
    void add(Packet packet) {
        RtpHeader header = packet.header();
        SenderTime known = time;
        Packet suspect = stranger;
        if (known == null) {
            restart(packet);
        } else if (isStrange(packet, known)) {
            if (suspect == null || !areNeighbours(suspect.header(), header)) {
                dropStranger();
                stranger = packet;
                return;
            }
            stranger = null;
            if (!isAfterDropout(suspect, known)) {
                restart(suspect);
            }
            insert(suspect);
        }
        dropStranger();
        insert(packet);
    }

    private boolean isStrange(Packet packet, SenderTime known) {
        int step = packet.header().after((int) highest);
        long distance = known.distanceTo(packet.header().timestamp());
        return packet.header().ssrc() != ssrc
                || packet.rate() != rate
                || step > NEAR
                || (step < -NEAR && Math.abs(distance) > settings.maxMisorder());
    }

    private static boolean areNeighbours(RtpHeader first, RtpHeader second) {
        int step = second.after(first.sequence());
        return first.ssrc() == second.ssrc() && step != 0 && Math.abs(step) <= NEAR;
    }

    private boolean isAfterDropout(Packet packet, SenderTime known) {
        return packet.header().ssrc() == ssrc
                && packet.rate() == rate
                && packet.header().after((int) highest) > 0
                && Math.abs(known.distanceTo(packet.header().timestamp())) <= settings.maxDropout();
    }

    private void restart(Packet first) {
        restartTime(first);
        ssrc = first.header().ssrc();
        rate = first.rate();
        highest = (1L << 32) + first.header().sequence();
        next = -1;
        Arrays.fill(recent, 0);
    }

    /** Time goes on from the packet's arrival, and never back. */
    private SenderTime restartTime(Packet first) {
        releaseAll();
        discont = true;
        time = new SenderTime(
                first.rate(),
                settings.followsDrift(),
                first.header().timestamp(),
                first.arrival(),
                Math.max(first.arrival(), latestPts + 1));
        return time;
    }

    private void insert(Packet packet) {
        long number = highest + packet.header().after((int) highest);
        if (held.containsKey(number) || recent[slot(number)] == number) {
            duplicates++;
            drop(packet.buffer());
            return;
        } else if (number < next) {
            late++;
            drop(packet.buffer());
            return;
        }
        SenderTime known = Objects.requireNonNull(time);
        if (number > highest && known.jumps(packet.header().timestamp(), packet.arrival())) {
            known = restartTime(packet);
        }
        highest = Math.max(highest, number);
        long sent = known.observe(packet.header().timestamp(), packet.arrival());
        // A packet that is late already waits less, so as to play in time; but it always waits half the latency.
        long delay = Math.clamp(packet.arrival() - known.estimate(sent), 0, settings.latency() / 2);
        long deadline = packet.received() + settings.latency() - delay;
        Map.Entry<Long, Held> successor = held.higherEntry(number);
        deadline = successor == null
                ? deadline
                : Math.min(deadline, successor.getValue().deadline());
        held.put(number, new Held(packet.buffer(), sent, deadline));
        bytes += cost(packet.buffer());
        releaseInOrder();
    }

    private int slot(long number) {
        return (int) (number % recent.length);
    }

    /** Stops waiting for the packets before the first that is held. */
    void skipGap() {
        Map.Entry<Long, Held> first = held.firstEntry();
        if (first == null) {
            return;
        }
        if (next >= 0) {
            lost += first.getKey() - next;
            discont = true;
            if (settings.reportsLoss()) {
                enqueue(lossEvent(
                        first.getKey() - next,
                        Objects.requireNonNull(time).estimate(first.getValue().sent())));
            }
        }
        next = first.getKey();
        releaseInOrder();
    }

    /** Takes the missing packets to be evenly spaced between their neighbours. */
    private Event lossEvent(long count, long resumesAt) {
        long span = Math.max(0, resumesAt - lastPts);
        long spacing = span / (count + 1);
        return new CustomEvent(
                Structure.of(JitterBuffer.LOST)
                        .with("seqnum", new Unsigned(next & 0xffff, false))
                        .with("timestamp", new Unsigned(lastPts + spacing, true))
                        .with("duration", new Unsigned(span - spacing, true)),
                Direction.DOWNSTREAM,
                false);
    }

    private void releaseInOrder() {
        for (Held packet = held.remove(next); packet != null; packet = held.remove(next)) {
            lastPts = Objects.requireNonNull(time).play(packet.sent());
            latestPts = Math.max(latestPts, lastPts);
            output.add(packet.buffer()
                    .makeWritable()
                    .setPts(lastPts)
                    .setDts(ClockTime.NONE)
                    .set(BufferFlag.DISCONT, discont));
            discont = false;
            recent[slot(next)] = next;
            next++;
        }
    }

    /** Gives up every gap. */
    void releaseAll() {
        while (!held.isEmpty()) {
            skipGap();
        }
    }

    /** Queues an event behind the packets that have been released. */
    void enqueue(Event event) {
        output.add(event);
        bytes += SMALLEST;
    }

    /** Queues a buffer that has no place in the order, and takes ownership of it. */
    void enqueue(Buffer buffer) {
        output.add(buffer);
        bytes += cost(buffer);
    }

    /** The next event or buffer, which the caller owns, if there is one. */
    @Nullable
    Object poll() {
        Object item = output.poll();
        if (item instanceof Buffer buffer) {
            pushed++;
            bytes -= cost(buffer);
        } else if (item != null) {
            bytes -= SMALLEST;
        }
        return item;
    }

    /** Drops the oldest output while more than the latency's worth is queued behind it. */
    void dropOverdue() {
        boolean dropped = false;
        while (output.peek() instanceof Buffer oldest) {
            if (latestPts - oldest.pts() <= settings.latency()) {
                if (dropped) {
                    oldest.set(BufferFlag.DISCONT, true);
                }
                return;
            }
            output.remove();
            bytes -= cost(oldest);
            drop(oldest);
            dropped = true;
        }
        discont |= dropped;
    }

    /** Drops all packets and forgets the sender. Sticky events stay, for the data that follows a flush. */
    void clear() {
        dropStranger();
        held.values().forEach(packet -> packet.buffer().close());
        held.clear();
        List<Object> items = List.copyOf(output);
        output.clear();
        bytes = 0;
        for (Object item : items) {
            if (item instanceof Buffer buffer) {
                buffer.close();
            } else if (item instanceof Event event
                    && event.stickyKey().isPresent()
                    && !(event instanceof EosEvent || event instanceof SegmentEvent)) {
                enqueue(event);
            }
        }
        time = null;
        latestPts = ClockTime.NONE;
    }

    Structure statistics() {
        return Structure.of(JitterBuffer.STATISTICS)
                .with("num-pushed", pushed)
                .with("num-lost", lost)
                .with("num-late", late)
                .with("num-duplicates", duplicates)
                .with("avg-jitter", time == null ? 0L : time.jitter());
    }

    private void dropStranger() {
        if (stranger != null) {
            drop(stranger.buffer());
            stranger = null;
        }
    }

    private void drop(Buffer buffer) {
        buffer.close();
        onDrop.run();
    }

    private static long cost(Buffer buffer) {
        return Math.max(SMALLEST, buffer.size());
    }
}
