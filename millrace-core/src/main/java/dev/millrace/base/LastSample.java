package dev.millrace.base;

import dev.millrace.caps.Caps;
import dev.millrace.graph.SinkPad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.Sample;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The buffer that a sink keeps for the application. Its own lock guards it and is a leaf. */
final class LastSample {
    private @Nullable Buffer buffer;
    private Caps caps = Caps.ANY;
    private Segment segment = Segment.of(Format.TIME);

    /** Takes ownership of the buffer. */
    void set(Buffer next, SinkPad pad, Segment nextSegment) {
        Buffer old;
        synchronized (this) {
            old = buffer;
            buffer = next;
            caps = pad.caps().orElse(Caps.ANY);
            segment = nextSegment;
        }
        if (old != null) {
            old.close();
        }
    }

    synchronized Optional<Sample> get() {
        return buffer == null ? Optional.empty() : Optional.of(Sample.of(buffer.retain(), caps, segment));
    }

    /** Swaps the buffer for a copy, so that its owner gets the bytes back. */
    void detach() {
        get().ifPresent(sample -> {
            try (sample) {
                replace(sample.buffer().deepCopy());
            }
        });
    }

    void clear() {
        replace(null);
    }

    private void replace(@Nullable Buffer next) {
        Buffer old;
        synchronized (this) {
            old = buffer;
            buffer = next;
        }
        if (old != null) {
            old.close();
        }
    }
}
