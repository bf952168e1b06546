package dev.millrace.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.elements.AppSink;
import dev.millrace.graph.Pipeline;
import dev.millrace.memory.Sample;
import dev.millrace.query.Allocation;
import dev.millrace.video.VideoFrame;
import dev.millrace.video.VideoMeta;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Decoded frames live in FFmpeg's memory; a mistake with one must be an exception, never a crash. */
@Timeout(120)
class MisuseTest {
    @TempDir
    Path folder;

    private Pipeline decoding() {
        Pipeline pipeline = Millrace.parse(
                "filesrc location=? ! decodebin ! appsink name=out sync=false",
                Clips.clip(folder.resolve("in.mp4"), 20));
        // Otherwise the decoder would copy its frames to give them the default strides.
        pipeline.element("out", AppSink.class).setAllocation(_ -> Allocation.NONE.withMeta(VideoMeta.class));
        return pipeline;
    }

    private static byte[] luma(Sample sample) {
        try (VideoFrame frame = VideoFrame.read(sample)) {
            return frame.plane(0).asSlice(0, frame.width()).toArray(ValueLayout.JAVA_BYTE);
        }
    }

    @Test
    void aKeptFrameOutlivesItsPipelineUnchanged() {
        Sample kept;
        byte[] before;
        try (Pipeline pipeline = decoding()) {
            pipeline.play();
            AppSink out = pipeline.element("out", AppSink.class);
            kept = out.pull().orElseThrow();
            before = luma(kept);
            out.forEach(_ -> {});
        }
        assertThat(Clips.numbers(Media.of(folder.resolve("in.mp4")).frames())).hasSize(20);
        try (kept) {
            assertThat(luma(kept)).isEqualTo(before);
        }
    }

    @Test
    void aReleasedFrameAndItsPlanesAreDead() {
        List<Sample> samples = new ArrayList<>();
        List<MemorySegment> planes = new ArrayList<>();
        Media.of(Clips.clip(folder.resolve("in.mp4"), 5))
                .frames()
                .withoutPixels()
                .forEach(sample -> {
                    samples.add(sample);
                    try (VideoFrame frame = VideoFrame.read(sample)) {
                        planes.add(frame.plane(0));
                    }
                });
        assertThat(samples).hasSize(5).allSatisfy(sample -> {
            assertThatThrownBy(() -> VideoFrame.read(sample)).isInstanceOf(IllegalStateException.class);
            assertThatThrownBy(sample::close).isInstanceOf(IllegalStateException.class);
        });
        assertThat(planes)
                .allSatisfy(plane -> assertThatThrownBy(() -> plane.get(ValueLayout.JAVA_BYTE, 0))
                        .isInstanceOf(IllegalStateException.class));
    }

    @Test
    void aMappingKeepsItsPixelsWhenTheSampleAndThePipelineAreGone() {
        VideoFrame frame;
        byte before;
        try (Pipeline pipeline = decoding()) {
            pipeline.play();
            try (Sample sample = pipeline.element("out", AppSink.class).pull().orElseThrow()) {
                frame = VideoFrame.read(sample);
                before = frame.plane(0).get(ValueLayout.JAVA_BYTE, 0);
            }
        }
        try (frame) {
            assertThat(Clips.numbers(Media.of(folder.resolve("in.mp4")).frames()))
                    .hasSize(20);
            assertThat(frame.plane(0).get(ValueLayout.JAVA_BYTE, 0)).isEqualTo(before);
        }
    }
}
