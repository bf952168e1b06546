package dev.millrace.elements.internal.route;

import dev.millrace.graph.Pad;
import dev.millrace.graph.SinkPad;
import dev.millrace.memory.Buffer;
import dev.millrace.node.Property;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Plays its inputs one after another, in the order in which they were linked: {@code concat name=c ! filesink
 * location=both  filesrc location=one ! c.  filesrc location=two ! c.}
 */
public final class Concat extends Joiner {
    private static final Property<String> ACTIVE_PAD = Property.ofString("active-pad", "", "The input that plays now");

    private final Supplier<Boolean> adjustBase = declare(
            Property.ofBoolean("adjust-base", true, "Make the running time of each input follow on from the last"));
    private final Set<SinkPad> played = new HashSet<>();
    private long timeBefore;
    private long timeReached;
    private long bytesBefore;
    private long bytePosition;
    private long bytesReached;

    public Concat() {
        declareReadOnly(ACTIVE_PAD, () -> active().map(Pad::name).orElse(""));
    }

    private Optional<SinkPad> active() {
        synchronized (lock) {
            for (SinkPad pad : sinkPads()) {
                if (!played.contains(pad)) {
                    return Optional.of(pad);
                }
            }
            return Optional.empty();
        }
    }

    @Override
    boolean isSelected(SinkPad pad) {
        return pad.equals(active().orElse(null));
    }

    @Override
    boolean admit(SinkPad pad, @Nullable Buffer buffer) {
        await(pad, Long.MAX_VALUE, () -> isSelected(pad) || played.contains(pad));
        return isSelected(pad);
    }

    @Override
    boolean endsWith(SinkPad pad) {
        if (!admit(pad, null)) {
            return false;
        } else if (pad.equals(sinkPads().getLast())) {
            return true;
        }
        played.add(pad);
        moveOn();
        return false;
    }

    private void moveOn() {
        timeBefore += timeReached;
        bytesBefore += bytesReached;
        timeReached = 0;
        bytesReached = 0;
        lock.notifyAll();
    }

    @Override
    Segment outputSegment(Segment segment) {
        if (segment.format() == Format.BYTES) {
            bytePosition = segment.start();
            return shiftBytes(segment, bytesBefore);
        }
        return adjustBase.get() && segment.format() == Format.TIME
                ? segment.withBase(segment.base() + timeBefore)
                : segment;
    }

    @Override
    void note(SinkPad pad, Buffer buffer) {
        bytePosition += buffer.size();
        bytesReached = Math.max(bytesReached, bytePosition);
        timeReached = Math.max(timeReached, runningTime(pad, buffer, true));
    }

    @Override
    void rewind(boolean resetTime) {
        timeBefore = resetTime ? 0 : timeBefore;
        timeReached = 0;
        bytesBefore = 0;
        bytesReached = 0;
    }

    @Override
    protected void onStart() {
        synchronized (lock) {
            played.clear();
        }
        super.onStart();
    }

    @Override
    void afterInputEnded() {
        announce(ACTIVE_PAD);
    }

    @Override
    protected void onPadRemoved(Pad pad) {
        boolean over;
        synchronized (lock) {
            if (!played.remove(pad) && isCurrent(pad)) {
                moveOn();
            }
            over = active().isEmpty() && (!played.isEmpty() || isCurrent(pad));
        }
        super.onPadRemoved(pad);
        if (over) {
            endSoon();
        }
    }

    @Override
    List<? extends Pad> upstreamPads() {
        return active().stream().toList();
    }

    /** A byte segment that starts so many bytes later. */
    private static Segment shiftBytes(Segment segment, long shift) {
        return segment.withStop(segment.stop() < 0 ? segment.stop() : segment.stop() + shift)
                .withStart(segment.start() + shift)
                .withPosition(segment.position() + shift);
    }
}
