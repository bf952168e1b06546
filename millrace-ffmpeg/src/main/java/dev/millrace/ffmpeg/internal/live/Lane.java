package dev.millrace.ffmpeg.internal.live;

import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.GapEvent;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.wait.FlushingException;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * One output of the RTSP source, with a queue and a thread of its own, so that a sink that waits for its time holds up
 * neither the other streams nor the network. Its own lock guards the queue.
 */
final class Lane {
    private static final int MOST_ITEMS = 1 << 15;

    final SrcPad pad;
    final long capacity;
    private final Deque<Object> items = new ArrayDeque<>();
    private final WaitReason forData;
    private final WaitReason forRoom;
    private long bytes;
    private boolean stopped;
    private boolean skipping;
    private boolean discont;
    private volatile FlowResult result = FlowResult.OK;

    /** {@code capacity} is in bytes. */
    Lane(SrcPad pad, long capacity) {
        this.pad = pad;
        this.capacity = capacity;
        this.forData = new WaitReason(WaitReason.Kind.EXTERNAL, pad, "a packet from the server");
        this.forRoom = new WaitReason(WaitReason.Kind.SPACE, pad, "room in the stream's queue");
    }

    /** What came of the last buffer. */
    FlowResult result() {
        return result;
    }

    /** Takes a buffer, waiting for room. */
    synchronized void put(Buffer buffer) {
        try {
            while (!stopped && !items.isEmpty() && (bytes + buffer.size() > capacity || items.size() >= MOST_ITEMS)) {
                Wait.on(this, forRoom);
            }
        } catch (FlushingException e) {
            buffer.close();
            throw e;
        }
        if (stopped) {
            buffer.close();
            return;
        }
        bytes += buffer.size();
        items.add(buffer);
        notifyAll();
    }

    synchronized void put(Event event) {
        if (!(event instanceof GapEvent) || items.size() < MOST_ITEMS) {
            items.add(event);
            notifyAll();
        }
    }

    /** Drops what is to be decoded before a time, and what depends on that; gives how many. */
    synchronized int dropBefore(long time) {
        int count = 0;
        for (Iterator<Object> all = items.iterator(); all.hasNext(); ) {
            if (all.next() instanceof Buffer buffer) {
                if (buffer.dts() >= time) {
                    break;
                }
                all.remove();
                bytes -= buffer.size();
                buffer.close();
                skipping = true;
                count++;
            }
        }
        return count;
    }

    /** Sends the next item. Buffers that downstream does not want are dropped, as it may want later ones. */
    FlowResult step() {
        Object item = take();
        if (item instanceof Buffer buffer) {
            result = pad.push(buffer);
        } else if (item instanceof Event event) {
            pad.push(event);
            return event instanceof EosEvent ? FlowResult.EOS : FlowResult.OK;
        }
        return item == null ? FlowResult.FLUSHING : FlowResult.OK;
    }

    private synchronized @Nullable Object take() {
        while (!stopped) {
            Object item = items.poll();
            if (item == null) {
                Wait.on(this, forData);
                continue;
            }
            notifyAll();
            if (!(item instanceof Buffer buffer)) {
                return item;
            }
            bytes -= buffer.size();
            discont |= skipping;
            skipping &= buffer.has(BufferFlag.DELTA_UNIT);
            if (!skipping) {
                buffer.set(BufferFlag.DISCONT, discont || buffer.has(BufferFlag.DISCONT));
                discont = false;
                return buffer;
            }
            buffer.close();
        }
        return null;
    }

    /** Drops everything, now and from now on. */
    synchronized void stop() {
        stopped = true;
        items.stream().filter(Buffer.class::isInstance).forEach(buffer -> ((Buffer) buffer).close());
        items.clear();
        notifyAll();
    }
}
