package dev.millrace.ffmpeg.internal.mux;

import dev.millrace.base.AggregatorPad;
import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.ffmpeg.internal.av.Av;
import dev.millrace.ffmpeg.internal.bitstream.Reframer;
import dev.millrace.ffmpeg.internal.stream.Codec;
import dev.millrace.ffmpeg.internal.stream.Packets;
import dev.millrace.ffmpeg.internal.stream.Tags;
import dev.millrace.ffmpeg.internal.stream.Trim;
import dev.millrace.graph.PadTemplate;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Account;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An input of a muxer, with what its stream has said of itself. Used on the muxer's thread. */
final class MuxInput extends AggregatorPad {
    Structure tags = Tags.NONE;
    private @Nullable Reframer reframer;
    private @Nullable Codec codec;
    private long nextDts = Av.NO_TIME;
    private boolean primed;

    /**
     * A packet with its running times, which may be negative.
     *
     * @param input where it came in
     * @param caps its stream's caps, as the container stores them
     * @param buffer the bytes; whoever holds the packet owns them
     * @param pts when to show it
     * @param dts when to decode it
     */
    record Packet(MuxInput input, Structure caps, Buffer buffer, long pts, long dts) {
        Trim trim() {
            return buffer.meta(Trim.class).orElse(new Trim(0, 0));
        }

        boolean isKey() {
            return !buffer.has(BufferFlag.DELTA_UNIT);
        }
    }

    MuxInput(String name, PadTemplate template) {
        super(name, template);
    }

    Codec.Kind kind() {
        return codec == null ? Codec.Kind.AUDIO : codec.kind();
    }

    /** The caps as the container stores them; null if they are not known yet. */
    @Nullable
    Structure storedCaps() {
        return reframer == null ? null : reframer.caps();
    }

    void configure(Caps caps, OutputFormat format, Account account) {
        Codec next = Codec.of(caps.structure(0));
        if (!caps.canIntersect(format.video())
                && !caps.canIntersect(format.audio())
                && next.kind() != Codec.Kind.SUBTITLE) {
            throw new PipelineException(
                    format.label() + " cannot hold " + next.label() + "; choose another muxer or encoder");
        }
        if (reframer == null || next != codec) {
            reframer = Reframer.of(next, account, format == OutputFormat.TS ? -1 : 0);
        }
        codec = next;
        reframer.configure(caps.structure(0), format.stored());
    }

    /** When the next buffer is to be decoded. */
    long timeOf(Buffer buffer) {
        long time = buffer.dts() != ClockTime.NONE ? buffer.dts() : buffer.pts();
        return time == ClockTime.NONE ? nextDts == Av.NO_TIME ? 0 : nextDts : toRunningTime(time);
    }

    private long toRunningTime(long time) {
        return inputSegment().format() == Format.TIME ? inputSegment().toSignedRunningTime(time) : time;
    }

    /** Takes the next buffer; null if it holds nothing to store. {@code canHide} if the container has edit lists. */
    @Nullable
    Packet takePacket(boolean canHide) {
        Buffer buffer = take();
        long dts = timeOf(buffer);
        long pts = buffer.pts() == ClockTime.NONE ? dts : toRunningTime(buffer.pts());
        primed |= buffer.meta(Trim.class).filter(trim -> trim.start() > 0).isPresent();
        boolean audio = kind() == Codec.Kind.AUDIO;
        boolean leadsIn = audio && !canHide && !primed && pts < 0 && pts + Math.max(0, buffer.duration()) < 0;
        if (buffer.size() == 0 || leadsIn || (buffer.has(BufferFlag.HEADER) && (audio || codec == Codec.THEORA))) {
            buffer.close();
            return null;
        } else if (reframer == null) {
            buffer.close();
            throw new PipelineException(name() + " got data with no caps; put a parser or an encoder before it");
        }
        nextDts = dts + (buffer.duration() > 0 ? buffer.duration() : Packets.USUAL_FRAME);
        Buffer stored = reframer.convert(buffer);
        return stored == null ? null : new Packet(this, Objects.requireNonNull(storedCaps()), stored, pts, dts);
    }

    void restart() {
        nextDts = Av.NO_TIME;
        primed = false;
    }

    void forget() {
        restart();
        reframer = null;
        codec = null;
        tags = Tags.NONE;
    }
}
