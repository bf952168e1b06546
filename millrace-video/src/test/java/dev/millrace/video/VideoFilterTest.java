package dev.millrace.video;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.memory.Buffer;
import dev.millrace.memory.Sample;
import dev.millrace.node.Property;
import dev.millrace.testkit.Harness;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class VideoFilterTest {
    private static final String GRAY = "video/x-raw,format=GRAY8,width=2,height=2,framerate=1/1";

    static final class Brighten extends VideoFilter.InPlace {
        static final Property<Integer> AMOUNT = Property.ofInt("amount", 10, "What is added to each pixel");

        private final Supplier<Integer> amount = declare(AMOUNT);

        Brighten() {
            super(VideoFormat.GRAY8);
        }

        @Override
        protected void filter(VideoFrame frame) {
            MemorySegment pixels = frame.plane(0);
            for (long y = 0; y < frame.height(); y++) {
                for (int x = 0; x < frame.width(); x++) {
                    long at = y * frame.stride(0) + x;
                    int level = Byte.toUnsignedInt(pixels.get(ValueLayout.JAVA_BYTE, at)) + amount.get();
                    pixels.set(ValueLayout.JAVA_BYTE, at, (byte) Math.clamp(level, 0, 255));
                }
            }
        }
    }

    @Test
    void aFilterInPlaceLeavesSharedFramesAlone() {
        try (Harness harness = Harness.of(new Brighten()).input(GRAY).play();
                Buffer kept = Buffer.copyOf(new byte[] {1, 2, 0, 0, 3, 4, 0, 0})) {
            harness.push(kept.retain());
            assertThat(harness.pullBytes()).containsExactly(11, 12, 0, 0, 13, 14, 0, 0);
            assertThat(kept.toArray()).startsWith(1, 2);
        }
    }

    @Test
    void aFilterTakesAnyStrideAndKeepsTimestamps() {
        VideoFilter copy = new VideoFilter() {
            @Override
            protected void filter(VideoFrame input, VideoFrame output) {
                input.copyTo(output);
            }
        };
        try (Harness harness = Harness.of(copy).input(GRAY).play()) {
            harness.push(Buffer.copyOf(new byte[] {1, 2, 3, 4})
                    .addMeta(VideoMeta.of(new long[1], new int[] {2}))
                    .setPts(5));
            try (Sample sample = harness.pull()) {
                assertThat(sample.buffer().toArray()).containsExactly(1, 2, 0, 0, 3, 4, 0, 0);
                assertThat(sample.buffer().pts()).isEqualTo(5);
                assertThat(sample.buffer().metas()).isEmpty();
            }
        }
    }
}
