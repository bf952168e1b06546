package dev.millrace.ffmpeg.internal.bitstream;

import dev.millrace.caps.Structure;
import dev.millrace.ffmpeg.internal.stream.Codec;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Account;
import dev.millrace.memory.Buffer;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Finds the packets in a stream of bytes that arrives in arbitrary pieces. Not thread-safe. */
public interface Splitter extends AutoCloseable {
    /** The longest packet, beyond which the input is taken for something else. */
    int LONGEST_PACKET = 256 << 20;

    /** Null for a codec whose packets only a container can tell apart. */
    static @Nullable Splitter of(Structure caps, Account account) {
        Codec codec = Codec.of(caps);
        return switch (codec) {
            case JPEG, PNG -> new ImageSplitter(codec == Codec.PNG, account);
            case H264, H265, MPEG1, MPEG2, MPEG4, MP1, MP2, MP3, AAC, AAC_LATM, AC3, EAC3, DTS, FLAC ->
                new ParserSplitter(caps, account);
            default -> null;
        };
    }

    /** Borrows a piece, and hands over the packets that it completes. */
    void feed(Buffer piece, Consumer<Buffer> packets);

    /** Hands over what is left at the end; false if that was plainly cut short. */
    boolean finish(Consumer<Buffer> packets);

    /** Adds what the packets so far have shown, such as their size. */
    Structure describe(Structure caps);

    /** Where the packet being handed over is shown among those since the last key frame, if pictures can be reordered. */
    default OptionalInt displayOrder() {
        return OptionalInt.empty();
    }

    /** The {@code image-orientation} that the last packet states. */
    default Optional<String> orientation() {
        return Optional.empty();
    }

    @Override
    void close();

    static void checkLength(long pending) {
        if (pending > LONGEST_PACKET) {
            throw new PipelineException("it found no whole frame in " + (LONGEST_PACKET >> 20)
                    + " MiB, so the input is of another type; use decodebin to find out which");
        }
    }
}
