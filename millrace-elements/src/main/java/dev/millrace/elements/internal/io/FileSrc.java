package dev.millrace.elements.internal.io;

import dev.millrace.node.Property;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Supplier;

/** Reads a file, a named pipe or a device: {@code filesrc location=in.mp4 ! decodebin ! fakesink}. */
public final class FileSrc extends InputSource {
    private final Supplier<String> location = declare(Property.ofString("location", "", "The file to read"));

    @Override
    Object origin() {
        return Places.path(location.get());
    }

    @Override
    Input open(Object origin) throws IOException {
        return Places.openInput((Path) origin, this, this);
    }
}
