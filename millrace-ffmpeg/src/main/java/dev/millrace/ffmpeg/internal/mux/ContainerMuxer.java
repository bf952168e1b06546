package dev.millrace.ffmpeg.internal.mux;

import dev.millrace.caps.Caps;
import dev.millrace.ffmpeg.internal.stream.Codec;
import dev.millrace.graph.PadTemplate;
import java.util.List;

/**
 * Puts coded streams into a container: mp4mux, matroskamux, mpegtsmux and the other rows of {@link OutputFormat}.
 *
 * <pre>videotestsrc num-buffers=90 ! vp8enc ! webmmux ! filesink location=out.webm</pre>
 */
public final class ContainerMuxer extends Muxer {
    private final OutputFormat format;

    public ContainerMuxer(OutputFormat format) {
        super(format.caps());
        this.format = format;
        MuxSettings.properties(format).forEach(this::declare);
        switch (format) {
            case ID3, XING -> addPad(new MuxInput("sink", PadTemplate.sink("sink", format.audio())));
            case TS -> request("sink_%d", format.video().append(format.audio()));
            default -> {
                String number = format == OutputFormat.FLV ? "" : "_%u";
                request("video" + number, format.video());
                request("audio" + number, format.audio());
            }
        }
        if (format == OutputFormat.MATROSKA) {
            request("subtitle_%u", Codec.capsOf(List.of(Codec.SUBRIP, Codec.ASS)));
        }
    }

    private void request(String name, Caps caps) {
        declareTemplate(PadTemplate.sink(name, caps).withPresence(PadTemplate.Presence.REQUEST));
    }

    @Override
    MuxSettings readSettings() {
        return new MuxSettings(format, this::get);
    }
}
