package dev.millrace.net.internal.rtp;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.caps.Unsigned;
import dev.millrace.graph.PipelineException;
import dev.millrace.time.ClockTime;

/** The fields of RTP caps, and time in units of their clock rate. */
final class RtpCaps {
    static final String NAME = "application/x-rtp";

    private RtpCaps() {}

    static Structure of(String media, String encoding, int clockRate) {
        return Structure.of(NAME)
                .with("media", media)
                .with("clock-rate", clockRate)
                .with("encoding-name", encoding);
    }

    /** The real format, where rtspsrc has labelled an unpacked stream as RTP to get it through a caps filter. */
    static Structure content(Caps caps) {
        return caps.structure(0).get("unpacked", Structure.class).orElse(caps.structure(0));
    }

    /** A number, which in caps made from a session description is often a string. */
    static long number(Structure caps, String field, long otherwise) {
        return switch (caps.get(field).orElse("")) {
            case Integer value -> value;
            case Long value -> value;
            case Unsigned value -> value.value();
            case String text when text.matches("[0-9]{1,10}") -> Long.parseLong(text);
            default -> otherwise;
        };
    }

    /** The rate in the caps, or else that of a static payload type (RFC 3551, tables 4 and 5). */
    static int clockRate(Structure caps, int payloadType) {
        long rate = number(
                caps,
                "clock-rate",
                switch (payloadType) {
                    case 0, 3, 4, 5, 7, 8, 9, 12, 13, 15, 18 -> 8000;
                    case 6 -> 16_000;
                    case 10, 11 -> 44_100;
                    case 16 -> 11_025;
                    case 17 -> 22_050;
                    case 14, 25, 26, 28, 31, 32, 33, 34 -> 90_000;
                    default -> 0;
                });
        if (rate <= 0 || rate > Integer.MAX_VALUE) {
            throw new PipelineException("the clock rate of RTP payload type " + payloadType + " is unknown; give the"
                    + " sender's caps to the source, as in udpsrc caps=\"application/x-rtp,clock-rate=48000\"");
        }
        return (int) rate;
    }

    static long toNanos(long ticks, int rate) {
        return Long.signum(ticks) * ClockTime.scale(Math.abs(ticks), ClockTime.SECOND, rate);
    }

    static long toTicks(long nanos, int rate) {
        return Long.signum(nanos) * ClockTime.scaleRound(Math.abs(nanos), rate, ClockTime.SECOND);
    }
}
