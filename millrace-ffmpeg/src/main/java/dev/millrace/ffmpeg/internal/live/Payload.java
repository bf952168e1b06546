package dev.millrace.ffmpeg.internal.live;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.graph.Bin;
import dev.millrace.graph.Element;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The RTP payloads, by their part of a depayloader's name. */
enum Payload implements Supplier<Element> {
    H264("H264", "video/x-h264"),
    OPUS("OPUS", "audio/x-opus"),
    L16("L16", "audio/x-raw,format=S16BE"),
    H265("H265", "video/x-h265"),
    JPEG("JPEG", "image/jpeg"),
    VP8("VP8", "video/x-vp8"),
    VP9("VP9", "video/x-vp9"),
    AV1("AV1", "video/x-av1"),
    MP4V("MP4V-ES", "video/mpeg,mpegversion=4,systemstream=false"),
    MP4G("MPEG4-GENERIC", "audio/mpeg,mpegversion=4; video/mpeg,mpegversion=4,systemstream=false"),
    MP4A("MP4A-LATM", "audio/mpeg,mpegversion=4"),
    MPA("MPA", "audio/mpeg,mpegversion=1"),
    PCMA("PCMA", "audio/x-alaw"),
    PCMU("PCMU", "audio/x-mulaw"),
    G722("G722", "audio/G722"),
    G726("G726-32", "audio/x-adpcm,layout=g726");

    static final String RTP = "application/x-rtp";
    /** The field that holds the true caps of a stream that is only labelled as RTP. */
    static final String UNPACKED = "unpacked";

    private final String encoding;
    private final String caps;

    Payload(String encoding, String caps) {
        this.encoding = encoding;
        this.caps = caps;
    }

    /** The network module has the others, which take real packets too. */
    boolean needsElement() {
        return this != H264 && this != OPUS && this != L16;
    }

    String element() {
        return String.join("", "rtp", name().toLowerCase(Locale.ROOT), "depay");
    }

    @Override
    public Element get() {
        return new Depayloader(Caps.of(rtpCaps()), Caps.parse(caps));
    }

    private Structure rtpCaps() {
        return Structure.of(RTP).with("encoding-name", encoding);
    }

    /**
     * Launch lines for GStreamer often pick a camera's stream with a filter such as {@code application/x-rtp,media=video}.
     * Gives the label that takes a stream through such a filter to its depayloader, if one waits beside the source.
     */
    static Optional<Structure> label(Structure stream, Element source) {
        List<Caps> waiting = source.parent().map(Bin::children).orElse(List.of()).stream()
                .flatMap(element -> element.sinkPads().stream())
                .filter(pad -> !pad.isLinked())
                .map(pad -> pad.queryCaps(Caps.ANY))
                .filter(wanted -> !wanted.canIntersect(Caps.of(stream)))
                .toList();
        return Stream.of(values())
                .filter(payload ->
                        !waiting.isEmpty() && Caps.parse(payload.caps).canIntersect(Caps.of(stream)))
                .map(payload -> Caps.of(payload.rtpCaps()
                        .with("media", stream.name().startsWith("audio/") ? "audio" : "video")
                        .with("clock-rate", stream.getInt("rate").orElse(90_000))))
                .flatMap(offer -> waiting.stream().map(offer::intersect))
                .filter(both -> !both.isEmpty())
                .findFirst()
                .map(both -> both.fixate().structure(0));
    }
}
