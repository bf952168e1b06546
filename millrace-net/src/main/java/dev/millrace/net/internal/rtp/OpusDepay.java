package dev.millrace.net.internal.rtp;

import dev.millrace.caps.Bytes;
import dev.millrace.caps.Structure;
import dev.millrace.caps.ValueArray;
import dev.millrace.graph.FlowResult;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * Takes Opus out of RTP packets (RFC 7587).
 *
 * <pre>udpsrc port=5004 ! rtpjitterbuffer ! rtpopusdepay ! opusdec ! fakesink</pre>
 */
public final class OpusDepay extends Depayloader {
    private static final int RATE = 48_000;
    private static final int LONGEST = RATE * 120 / 1000;

    public OpusDepay() {
        super(
                "application/x-rtp,media=audio,clock-rate=48000,encoding-name={OPUS,X-GST-OPUS-DRAFT-SPITTKA-00}",
                "audio/x-opus,channel-mapping-family=0");
    }

    @Override
    int configure(Structure input, int payloadType) {
        // Any packet decodes to either; stereo loses nothing when the sender has not said.
        int channels = RtpCaps.number(input, "sprop-stereo", 1) == 0 ? 1 : 2;
        describe(Structure.of("audio/x-opus")
                .with("channel-mapping-family", 0)
                .with("channels", channels)
                .with("rate", RATE)
                .with("streamheader", new ValueArray(List.of(Bytes.of(identification(channels))))));
        return RATE;
    }

    /** The header that containers need and RTP does not carry (RFC 7845, section 5.1). */
    private static byte[] identification(int channels) {
        return ByteBuffer.allocate(19)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put("OpusHead".getBytes(StandardCharsets.US_ASCII))
                .put((byte) 1)
                .put((byte) channels)
                .putShort((short) 0)
                .putInt(RATE)
                .array();
    }

    @Override
    FlowResult depayload(Buffer packet, RtpHeader header, long pts) {
        int samples = samples(RtpHeader.read(packet, header.payloadOffset(), 2));
        if (samples == 0 || samples > LONGEST) {
            reject("a packet is not Opus; check the sender's payloader");
            return FlowResult.OK;
        }
        return emit(share(packet, header, header.payloadSize())
                .setPts(pts)
                .setDuration(RtpCaps.toNanos(samples, RATE))
                .set(BufferFlag.RESYNC, header.marker()));
    }

    /** The length of a packet, from its first two bytes (RFC 6716, section 3.1). */
    private static int samples(ByteBuffer start) {
        int configuration = (start.get(0) & 0xff) >> 3;
        int size = configuration & 3;
        int frame;
        if (configuration < 12) {
            frame = size == 3 ? 2880 : 480 << size;
        } else {
            frame = configuration < 16 ? 480 << (size & 1) : 120 << size;
        }
        return frame
                * switch (start.get(0) & 3) {
                    case 0 -> 1;
                    case 3 -> start.get(1) & 0x3f;
                    default -> 2;
                };
    }
}
