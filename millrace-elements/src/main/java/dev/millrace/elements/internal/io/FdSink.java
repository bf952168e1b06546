package dev.millrace.elements.internal.io;

import dev.millrace.node.Property;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;

/** Writes to standard output, or another open descriptor, in order: {@code filesrc location=in ! fdsink}. */
public final class FdSink extends OutputSink {
    private final Supplier<Integer> descriptor =
            declare(Property.ofInt("fd", 1, "The descriptor to write to").withRange(0, Integer.MAX_VALUE));

    @Override
    Optional<Path> place() {
        return Optional.of(Places.ofDescriptor(descriptor.get()));
    }

    @Override
    boolean canSeek() {
        return false;
    }

    @Override
    Output open() throws IOException {
        Path place = Places.ofDescriptor(descriptor.get());
        Clashes.check(this, place);
        return pipe(Places.openPipe(place));
    }
}
