package dev.millrace.net.internal.rtp;

import dev.millrace.caps.Structure;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferPart;
import dev.millrace.node.Property;
import java.nio.charset.StandardCharsets;
import java.util.function.Supplier;

/**
 * Puts each Opus packet into one RTP packet (RFC 7587), for mono or stereo.
 *
 * <pre>audiotestsrc is-live=true ! opusenc ! rtpopuspay ! udpsink</pre>
 */
public final class OpusPay extends Payloader {
    private final Supplier<Boolean> dtx =
            declare(Property.ofBoolean("dtx", false, "Leave out the empty packets that an encoder makes in silence"));
    private boolean afterSilence = true;

    public OpusPay() {
        super("audio/x-opus", "application/x-rtp,media=audio,clock-rate=48000,encoding-name=OPUS");
    }

    @Override
    void configure(Structure input) {
        int channels = input.getInt("channels").orElse(2);
        if (channels > 2 || input.getInt("channel-mapping-family").orElse(0) != 0) {
            throw new PipelineException("RTP carries Opus as one mono or stereo stream, and this has " + channels
                    + " mapped channels; put audioconvert ! audio/x-raw,channels=2 before the encoder");
        }
        describe(RtpCaps.of("audio", "OPUS", 48_000)
                .with("encoding-params", "2")
                .with("sprop-stereo", channels == 2 ? "1" : "0"));
    }

    @Override
    void payload(Buffer buffer) {
        if (buffer.size() == 0 || isHeader(buffer)) {
            return;
        } else if (dtx.get() && buffer.size() <= 2) {
            afterSilence = true;
            return;
        }
        addPacket(timestampOf(buffer.pts()), afterSilence)
                .append(buffer.retain())
                .copyMetadata(buffer, BufferPart.TIMESTAMPS);
        afterSilence = false;
    }

    private static boolean isHeader(Buffer buffer) {
        String start = new String(RtpHeader.read(buffer, 0, 8).array(), StandardCharsets.ISO_8859_1);
        return start.equals("OpusHead") || start.equals("OpusTags");
    }

    @Override
    void reset() {
        afterSilence = true;
    }
}
