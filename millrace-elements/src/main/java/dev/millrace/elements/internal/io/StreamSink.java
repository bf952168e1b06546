package dev.millrace.elements.internal.io;

import dev.millrace.graph.PipelineException;
import java.io.Closeable;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Writes to the application's {@link OutputStream} or channel, which it never closes: {@code audiotestsrc ! wavenc !
 * streamsink stream=?}. A {@link SeekableByteChannel} can seek, like a file.
 */
public final class StreamSink extends OutputSink {
    private final Supplier<Closeable> stream =
            declare(StreamProperty.of("The OutputStream or WritableByteChannel to write to"));

    @Override
    Optional<Path> place() {
        return Optional.empty();
    }

    @Override
    boolean canSeek() {
        return stream.get() instanceof SeekableByteChannel channel && SteadyChannel.canSeek(channel);
    }

    @Override
    Output open() {
        return switch (stream.get()) {
            case SeekableByteChannel channel
            when canSeek() -> new ChannelOutput(() -> new SteadyChannel(channel), true, newScratch());
            case OutputStream bytes -> pipe(Endpoint.borrowing(bytes));
            case WritableByteChannel channel -> pipe(Endpoint.borrowing(Channels.newOutputStream(channel)));
            default ->
                throw new PipelineException(
                        "there is nowhere to write; set stream to an OutputStream or a writable channel");
        };
    }
}
