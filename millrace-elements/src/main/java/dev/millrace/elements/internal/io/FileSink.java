package dev.millrace.elements.internal.io;

import dev.millrace.node.Property;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Writes a file, a named pipe or a device: {@code fakesrc num-buffers=1 ! filesink location=out.bin}. An existing file
 * is untouched until there is data or the stream ends, and a file that the pipeline also reads is refused.
 */
public final class FileSink extends OutputSink {
    private final Supplier<String> location = declare(Property.ofString("location", "", "The file to write"));
    private final Supplier<Boolean> append =
            declare(Property.ofBoolean("append", false, "Add to the end of an existing file; it cannot seek then"));
    private final Supplier<BufferMode> bufferMode = declare(
            Property.ofEnum("buffer-mode", BufferMode.DEFAULT, "With line or unbuffered, write each buffer at once"));
    private final Supplier<Integer> bufferSize =
            declare(Property.ofInt("buffer-size", 64 << 10, "Bytes to collect before they are written")
                    .withRange(0, 1 << 30));
    private final Supplier<Boolean> synchronous =
            declare(Property.ofBoolean("o-sync", false, "Wait for each write to reach the disk"));

    private enum BufferMode implements Property.Choice {
        DEFAULT(-1),
        FULL(0),
        LINE(1),
        UNBUFFERED(2);

        private final int number;

        BufferMode(int number) {
            this.number = number;
        }

        @Override
        public int number() {
            return number;
        }
    }

    private Optional<Path> validPath() {
        try {
            return location.get().isEmpty() ? Optional.empty() : Optional.of(Path.of(location.get()));
        } catch (InvalidPathException e) {
            return Optional.empty();
        }
    }

    boolean writes(Path file) {
        return validPath()
                .filter(own -> !Places.isPipe(own) && Clashes.isSame(own, file))
                .isPresent();
    }

    @Override
    Optional<Path> place() {
        return Optional.of(Places.path(location.get()));
    }

    @Override
    boolean isPipe() {
        return validPath().filter(Places::isPipe).isPresent();
    }

    @Override
    boolean canSeek() {
        return !append.get() && !isPipe();
    }

    @Override
    int scratchSize() {
        return bufferMode.get().number() > 0 ? 0 : bufferSize.get();
    }

    @Override
    Output open() throws IOException {
        Path file = Places.path(location.get());
        Clashes.check(this, file);
        if (isPipe()) {
            return pipe(Places.openPipe(file));
        }
        Places.checkWritable(file);
        Set<StandardOpenOption> options = EnumSet.of(StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        options.add(append.get() ? StandardOpenOption.APPEND : StandardOpenOption.TRUNCATE_EXISTING);
        if (synchronous.get()) {
            options.add(StandardOpenOption.SYNC);
        }
        return new ChannelOutput(
                () -> {
                    // Again, as bins such as uridecodebin make their sources late.
                    Clashes.check(this, file);
                    return new SteadyChannel(file, options);
                },
                !append.get(),
                newScratch());
    }
}
