package dev.millrace.examples;

import dev.millrace.Millrace;
import dev.millrace.caps.Caps;
import dev.millrace.elements.AppSink;
import dev.millrace.graph.Pipeline;
import dev.millrace.video.VideoFrame;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/** The first steps with launch lines and caps. */
final class Pipelines {
    private Pipelines() {}

    /** The application's code. */
    interface Detector {
        void detect(MemorySegment pixels, int stride);
    }

    static void readWithoutCopying(Path path, Detector detector) {
        String line =
                "filesrc location=? ! decodebin ! videoconvertscale ! video/x-raw,format=RGB,width=640 ! appsink name=out";
        try (Pipeline pipeline = Millrace.parse(line, path)) {
            AppSink out = pipeline.element("out", AppSink.class);
            pipeline.play();
            out.forEach(sample -> {
                try (VideoFrame frame = VideoFrame.read(sample)) {
                    detector.detect(frame.plane(0), frame.stride(0));
                }
            });
        }
    }

    static Optional<Duration> playToTheEnd() {
        try (Pipeline pipeline = Millrace.parse("videotestsrc num-buffers=30 ! fakesink")) {
            pipeline.run();
            Optional<Duration> length = pipeline.duration();
            return length;
        }
    }

    static Caps intersect() {
        Caps both = Caps.parse("video/x-raw,width=[16,4096]").intersect(Caps.parse("video/x-raw,width=640"));
        return both;
    }
}
