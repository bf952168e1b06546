package dev.millrace.ffmpeg.internal.live;

import dev.millrace.caps.Caps;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.SinkPad;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import java.util.Locale;
import java.util.function.Supplier;

/**
 * Stands where a launch line for GStreamer takes a stream of {@code rtspsrc} out of RTP, which FFmpeg has already done.
 * It picks the stream of its codec and passes it on.
 *
 * <pre>rtspsrc location=rtsp://camera.example/main ! rtph265depay ! h265parse ! fakesink</pre>
 */
final class Depayloader extends Element {
    /** The payloads, by their part of the element's name. */
    enum Payload implements Supplier<Element> {
        H265("video/x-h265"),
        JPEG("image/jpeg"),
        VP8("video/x-vp8"),
        VP9("video/x-vp9"),
        AV1("video/x-av1"),
        MP4V("video/mpeg,mpegversion=4,systemstream=false"),
        MP4G("audio/mpeg,mpegversion=4; video/mpeg,mpegversion=4,systemstream=false"),
        MP4A("audio/mpeg,mpegversion=4"),
        MPA("audio/mpeg,mpegversion=1"),
        PCMA("audio/x-alaw"),
        PCMU("audio/x-mulaw"),
        G722("audio/G722"),
        G726("audio/x-adpcm,layout=g726");

        private final String caps;

        Payload(String caps) {
            this.caps = caps;
        }

        String element() {
            return String.join("", "rtp", name().toLowerCase(Locale.ROOT), "depay");
        }

        @Override
        public Element get() {
            return new Depayloader(Caps.parse(caps));
        }
    }

    private final SrcPad src;

    private Depayloader(Caps caps) {
        addSinkPad(caps);
        src = addSrcPad(caps);
        setTransparent();
    }

    @Override
    protected FlowResult onBuffer(SinkPad pad, Buffer buffer) {
        return src.push(buffer);
    }
}
