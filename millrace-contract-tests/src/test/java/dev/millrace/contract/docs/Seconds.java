package dev.millrace.contract.docs;

import dev.millrace.base.Source;
import dev.millrace.caps.Caps;
import dev.millrace.memory.Buffer;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import java.lang.foreign.MemorySegment;

/** Gives one byte for each second: {@code seconds num-buffers=3 ! fakesink sync=true}. */
final class Seconds extends Source {
    private long next;

    Seconds() {
        super(Caps.parse("application/x-seconds"), Format.TIME);
    }

    @Override
    protected void start() {
        next = 0;
    }

    @Override
    protected long configure(Caps caps) {
        return 1; // The size of the buffers that acquire() gives.
    }

    @Override
    protected Buffer create() {
        Buffer buffer = acquire().setPts(next * ClockTime.SECOND).setDuration(ClockTime.SECOND);
        buffer.fill(0, MemorySegment.ofArray(new byte[] {(byte) next++}));
        return buffer;
    }
}
