package dev.millrace.elements.internal.io;

import dev.millrace.caps.Structure;
import dev.millrace.message.ElementMessage;
import dev.millrace.node.Property;
import dev.millrace.time.ClockTime;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Supplier;

/** Reads standard input, or another open descriptor: {@code fdsrc ! decodebin ! fakesink}. */
public final class FdSrc extends InputSource {
    private final Supplier<Integer> descriptor =
            declare(Property.ofInt("fd", 0, "The descriptor to read").withRange(0, Integer.MAX_VALUE));
    private final Supplier<Long> timeout = declare(
            Property.ofLong("timeout", 0, "Microseconds without data after which a message is posted; 0 for never")
                    .withRange(0L, Long.MAX_VALUE / ClockTime.MICROSECOND));

    @Override
    Object origin() {
        return Places.ofDescriptor(descriptor.get());
    }

    @Override
    Input open(Object origin) throws IOException {
        return Places.openInput((Path) origin, this, this);
    }

    @Override
    void beforeRead(PipeInput pipe) {
        long nanos = timeout.get() * ClockTime.MICROSECOND;
        while (nanos > 0 && !pipe.awaitData(Duration.ofNanos(nanos))) {
            post(new ElementMessage(this, Structure.of("GstFdSrcTimeout").with("timeout", nanos)));
        }
    }
}
