package dev.millrace.ffmpeg.internal.live;

import dev.millrace.registry.ElementFactory;
import dev.millrace.registry.Plugin;
import dev.millrace.registry.Registry;

/** Registers the RTSP source, the depayloaders that launch lines put after it, and the HLS sink. */
public final class LivePlugin implements Plugin {
    public LivePlugin() {}

    @Override
    public void register(Registry registry) {
        registry.register(
                ElementFactory.of("rtspsrc", "Source/Network", "Reads a camera or another RTSP server", RtspSource::new)
                        .withRank(ElementFactory.RANK_PRIMARY)
                        .withUriSchemes("rtsp", "rtspt", "rtspu", "rtsph", "rtsps", "rtspst", "rtspsh"));
        registry.register(ElementFactory.of(
                "hlssink2", "Sink/Muxer", "Writes the segments and the playlist of an HLS stream", HlsSink::new));
        for (Payload payload : Payload.values()) {
            if (payload.needsElement()) {
                registry.register(ElementFactory.of(
                                payload.element(),
                                "Codec/Depayloader/Network/RTP",
                                "Passes on a stream that rtspsrc has already taken out of RTP",
                                payload)
                        .withRank(ElementFactory.RANK_MARGINAL));
            }
        }
    }
}
