package dev.millrace.elements.internal.io;

import dev.millrace.graph.PipelineException;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.SeekableByteChannel;
import java.util.function.Supplier;

/**
 * Reads the application's {@link InputStream} or channel, which it never closes: {@code streamsrc stream=? ! decodebin
 * ! fakesink}. A {@link SeekableByteChannel} can seek, like a file.
 */
public final class StreamSrc extends InputSource {
    private final Supplier<Closeable> stream =
            declare(StreamProperty.of("The InputStream or ReadableByteChannel to read"));

    @Override
    Object origin() {
        Closeable given = stream.get();
        if (!(given instanceof InputStream || given instanceof ReadableByteChannel)) {
            throw new PipelineException("there is nothing to read; set stream to an InputStream or a readable channel");
        }
        return given;
    }

    @Override
    Input open(Object origin) throws IOException {
        if (origin instanceof SeekableByteChannel channel && SteadyChannel.canSeek(channel)) {
            return new ChannelInput(channel);
        }
        InputStream bytes =
                origin instanceof InputStream given ? given : Channels.newInputStream((ReadableByteChannel) origin);
        return new PipeInput(Endpoint.borrowing(bytes), this, this);
    }
}
