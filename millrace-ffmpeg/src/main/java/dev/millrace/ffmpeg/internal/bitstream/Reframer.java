package dev.millrace.ffmpeg.internal.bitstream;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.ffmpeg.internal.stream.Codec;
import dev.millrace.ffmpeg.internal.stream.Packets;
import dev.millrace.memory.Account;
import dev.millrace.memory.Buffer;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Brings whole packets into the stream format that the next element wants. This class is for codecs that have only one.
 * Not thread-safe.
 */
public class Reframer {
    private Structure input = Structure.of("unknown");
    private String format = "";

    Reframer() {}

    /** {@code configInterval} is the seconds between repeated parameter sets, 0 for no more than needed or -1 for all key frames. */
    public static Reframer of(Codec codec, Account account, int configInterval) {
        return switch (codec) {
            case H264, H265 -> new NalReframer(codec == Codec.H265, account, configInterval);
            case AAC -> new AacReframer(account);
            case RAW_VIDEO -> new RawVideoReframer(account);
            default -> new Reframer();
        };
    }

    /** Sets the caps of the packets that follow. Their stream format stays if {@code wanted} allows it. */
    public void configure(Structure caps, Caps wanted) {
        input = caps;
        List<String> formats = formats();
        String own = caps.getString("stream-format").orElse(formats.isEmpty() ? "" : formats.getFirst());
        format = Stream.concat(Stream.of(own), formats.stream())
                .filter(name ->
                        wanted.canIntersect(Caps.of(Structure.of(caps.name()).with("stream-format", name))))
                .findFirst()
                .orElse(own);
    }

    /** Takes a packet and gives the one to send, which the caller owns, or null if it is of no use. */
    public @Nullable Buffer convert(Buffer packet) {
        return packet;
    }

    /** The caps of the output; null until a packet has shown what they must state. */
    public @Nullable Structure caps() {
        return input;
    }

    /** The caps of the output as far as the input's caps tell. */
    public final Structure adapted() {
        Structure known = caps();
        return known != null ? known : input.with("stream-format", format);
    }

    /** The codec's stream formats; the first is meant by caps that name none. */
    List<String> formats() {
        return List.of();
    }

    final Structure input() {
        return input;
    }

    final String format() {
        return format;
    }

    /** Takes a packet, and gives one with its metadata and other bytes. */
    static Buffer replace(Buffer packet, byte[] bytes, Account account) {
        try (packet) {
            return Packets.copyOf(bytes, account).copyMetadata(packet);
        }
    }
}
