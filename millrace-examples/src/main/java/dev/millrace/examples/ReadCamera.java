package dev.millrace.examples;

import dev.millrace.Millrace;
import dev.millrace.elements.AppSink;
import dev.millrace.graph.Pipeline;
import dev.millrace.video.VideoFrame;
import java.net.URI;
import java.util.function.Consumer;

/** Reads a network camera into the application's code, and carries on when the camera comes back after a failure. */
final class ReadCamera {
    private ReadCamera() {}

    static void watch(URI camera, Consumer<VideoFrame> detector) {
        String line = "rtspsrc location=? reconnect=true ! decodebin ! videoconvert ! video/x-raw,format=RGB"
                + " ! appsink name=out sync=false max-buffers=1 drop=true";
        try (Pipeline pipeline = Millrace.parse(line, camera)) {
            pipeline.play();
            pipeline.element("out", AppSink.class).forEach(sample -> {
                try (VideoFrame frame = VideoFrame.read(sample)) {
                    detector.accept(frame);
                }
            });
        }
    }
}
