package dev.millrace.ffmpeg.internal.bitstream;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.event.CapsEvent;
import dev.millrace.ffmpeg.internal.stream.Codec;
import dev.millrace.ffmpeg.internal.stream.StreamCaps;
import dev.millrace.ffmpeg.internal.stream.Tags;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Account;
import dev.millrace.memory.Buffer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Sends coded packets out of a pad in a stream format that downstream takes, after their caps. Not thread-safe. */
public final class Outlet {
    private final SrcPad pad;
    private final Account account;
    private final int configInterval;
    private final UnaryOperator<Caps> choice;
    private Reframer reframer = new Reframer();
    private @Nullable Codec codec;
    private @Nullable Structure input;
    private @Nullable Structure sent;
    private Structure tags = Tags.NONE;
    private boolean headerDue;

    /** See {@link Reframer#of} for {@code configInterval}. {@code choice} narrows the caps that downstream takes. */
    public Outlet(SrcPad pad, Account account, int configInterval, UnaryOperator<Caps> choice) {
        this.choice = choice;
        this.pad = pad;
        this.account = account;
        this.configInterval = configInterval;
    }

    /** Sets the caps of the packets that follow, and passes them on if they are complete. */
    public void configure(Structure caps) {
        if (caps.equals(input)) {
            return;
        }
        input = caps;
        Codec next = Codec.of(caps);
        if (next != codec) {
            codec = next;
            reframer = Reframer.of(next, account, configInterval);
            headerDue = next == Codec.FLAC && !StreamCaps.headers(caps).isEmpty();
        }
        pad.takeReconfigure();
        reframer.configure(caps, choice.apply(pad.peerCaps(Caps.ANY)));

        sendCaps();
    }

    /** Remembers tags, for a codec whose bare stream holds them. */
    public void addTags(Structure more) {
        tags = Tags.merge(tags, more);
    }

    /** Downstream has flushed, so a bare file starts again. */
    public void restart() {
        headerDue = codec == Codec.FLAC
                && input != null
                && !StreamCaps.headers(input).isEmpty();
    }

    /** Takes a packet, and hands what comes of it to {@code pusher}. */
    public FlowResult push(Buffer packet, Function<Buffer, FlowResult> pusher) {
        if (pad.takeReconfigure() && input instanceof Structure caps) {
            reframer.configure(caps, choice.apply(pad.peerCaps(Caps.ANY)));
        }
        Buffer converted = reframer.convert(packet);
        if (converted == null) {
            return FlowResult.OK;
        }
        sendCaps();
        if (headerDue && input instanceof Structure caps) {
            headerDue = false;
            try (converted) {
                FlowResult result = pusher.apply(FlacHeader.of(caps, tags, account));
                return result == FlowResult.OK ? pusher.apply(converted.copy()) : result;
            }
        }
        return pusher.apply(converted);
    }

    private void sendCaps() {
        Structure caps = reframer.caps();
        if (caps != null && !caps.equals(sent)) {
            sent = caps;
            pad.push(new CapsEvent(Caps.of(caps)));
        }
    }
}
