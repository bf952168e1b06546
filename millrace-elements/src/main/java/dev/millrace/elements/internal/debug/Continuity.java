package dev.millrace.elements.internal.debug;

import dev.millrace.caps.Structure;
import dev.millrace.graph.Element;
import dev.millrace.memory.Buffer;
import dev.millrace.message.ElementMessage;
import dev.millrace.node.Property;
import dev.millrace.time.ClockTime;
import java.util.function.Supplier;

/** Posts a message for each buffer that does not follow on from the last. Used on the streaming thread. */
final class Continuity {
    static final Property<Boolean> CHECK_TIMES = Property.ofBoolean(
            "check-imperfect-timestamp", false, "Post a message when a buffer does not start as the last one ends");
    static final Property<Boolean> CHECK_OFFSETS = Property.ofBoolean(
            "check-imperfect-offset", false, "Post a message when an offset is not the last buffer's end offset");

    private final Element owner;
    private final Supplier<Boolean> checkTimes;
    private final Supplier<Boolean> checkOffsets;
    private long expectedTime = ClockTime.NONE;
    private long expectedOffset = Buffer.NO_OFFSET;

    Continuity(Element owner, Supplier<Boolean> checkTimes, Supplier<Boolean> checkOffsets) {
        this.owner = owner;
        this.checkTimes = checkTimes;
        this.checkOffsets = checkOffsets;
    }

    void reset() {
        expectedTime = ClockTime.NONE;
        expectedOffset = Buffer.NO_OFFSET;
    }

    /** Borrows a buffer. */
    void check(Buffer buffer) {
        if (checkTimes.get()
                && expectedTime != ClockTime.NONE
                && buffer.pts() != ClockTime.NONE
                && buffer.pts() != expectedTime) {
            owner.post(new ElementMessage(
                    owner,
                    Structure.of("imperfect-timestamp")
                            .with("time-diff", buffer.pts() - expectedTime)
                            .with("cur-timestamp", buffer.pts())));
        }
        if (checkOffsets.get()
                && expectedOffset != Buffer.NO_OFFSET
                && buffer.offset() != Buffer.NO_OFFSET
                && buffer.offset() != expectedOffset) {
            owner.post(new ElementMessage(
                    owner,
                    Structure.of("imperfect-offset")
                            .with("prev-offset-end", expectedOffset)
                            .with("cur-offset", buffer.offset())));
        }
        boolean timed = buffer.pts() != ClockTime.NONE && buffer.duration() != ClockTime.NONE;
        expectedTime = timed ? buffer.pts() + buffer.duration() : ClockTime.NONE;
        expectedOffset = buffer.endOffset();
    }
}
