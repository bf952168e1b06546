package dev.millrace.net.internal.rtp;

import dev.millrace.caps.Structure;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;

/**
 * Takes 16-bit big-endian sound out of RTP packets (RFC 3551, section 4.5.11). The caps give its rate and channels.
 *
 * <pre>udpsrc caps="application/x-rtp,clock-rate=48000,channels=2" ! rtpjitterbuffer ! rtpL16depay ! fakesink</pre>
 */
public final class L16Depay extends Depayloader {
    static final String RAW = "audio/x-raw,format=S16BE,layout=interleaved,rate=[1,2147483647],channels=[1,64]";

    private int rate = 1;
    private int frameSize = 2;

    public L16Depay() {
        super("application/x-rtp,media=audio,encoding-name=L16", RAW);
    }

    @Override
    int configure(Structure input, int payloadType) {
        long channels =
                RtpCaps.number(input, "encoding-params", RtpCaps.number(input, "channels", payloadType == 10 ? 2 : 1));
        if (channels < 1 || channels > 64) {
            throw new PipelineException("the caps state " + channels + " channels; give from 1 to 64");
        }
        rate = RtpCaps.clockRate(input, payloadType);
        frameSize = 2 * (int) channels;
        describe(src.template().caps().structure(0).with("rate", rate).with("channels", (int) channels));
        return rate;
    }

    @Override
    FlowResult depayload(Buffer packet, RtpHeader header, long pts) {
        if (header.payloadSize() % frameSize != 0) {
            reject("a packet does not hold whole frames of " + frameSize / 2
                    + " channels; check the channels in the caps");
            return FlowResult.OK;
        }
        return emit(share(packet, header, header.payloadSize())
                .setPts(pts)
                .setDuration(RtpCaps.toNanos(header.payloadSize() / frameSize, rate))
                .set(BufferFlag.RESYNC, header.marker()));
    }
}
