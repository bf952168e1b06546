package dev.millrace.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.memory.Account;
import dev.millrace.memory.Allocators;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Memory;
import dev.millrace.memory.Sample;
import dev.millrace.memory.Storage;
import java.awt.image.BufferedImage;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Random;
import org.junit.jupiter.api.Test;

class VideoFrameTest {
    private static final VideoInfo INFO = VideoInfo.of(VideoFormat.I420, 4, 2);

    /** Bytes whose mappings work only on the thread that made them, as a decoder's do. */
    private static final class Confined implements Storage {
        private final byte[] bytes;

        Confined(byte[] bytes) {
            this.bytes = bytes;
        }

        @Override
        public long size() {
            return bytes.length;
        }

        @Override
        @SuppressWarnings("MustBeClosedChecker") // The view closes it.
        public View map(MapMode mode) {
            Arena arena = Arena.ofConfined();
            MemorySegment copy = arena.allocateFrom(ValueLayout.JAVA_BYTE, bytes);
            return new View() {
                @Override
                public MemorySegment segment() {
                    return copy;
                }

                @Override
                public void unmap() {
                    arena.close();
                }
            };
        }

        @Override
        public void free() {}
    }

    private static Memory memory(byte... bytes) {
        return Memory.wrap(bytes, () -> {});
    }

    @Test
    void eachPlaneMayHaveItsOwnMemory() {
        byte[] u = {7, 8};
        try (Buffer buffer = Buffer.of(memory(new byte[12]), memory(u), memory(new byte[2]))
                        .addMeta(VideoMeta.of(new long[] {0, 12, 14}, new int[] {8, 2, 2}));
                VideoFrame frame = VideoFrame.write(buffer, INFO)) {
            frame.plane(1).set(ValueLayout.JAVA_BYTE, 1, (byte) 9);
            assertThat(frame.stride(0)).isEqualTo(8);
        }
        assertThat(u).containsExactly(7, 9);
    }

    @Test
    void aPlaneMayCrossMemories() {
        try (Buffer buffer = Buffer.of(memory(new byte[] {1, 2, 3}), memory(new byte[13]));
                VideoFrame frame = VideoFrame.read(buffer, INFO)) {
            assertThat(frame.plane(0).toArray(ValueLayout.JAVA_BYTE)).containsExactly(1, 2, 3, 0, 0, 0, 0, 0);
        }
    }

    @Test
    void aShortBufferAndAClosedFrameAreRefused() {
        try (Buffer buffer = Buffer.allocate(13)) {
            assertThatThrownBy(() -> VideoFrame.read(buffer, INFO))
                    .hasMessageContaining("13 bytes is too small")
                    .hasMessageContaining("takes 16");
            VideoFrame frame = VideoFrame.read(buffer, INFO.withFormat(VideoFormat.GRAY8));
            frame.close();
            assertThatThrownBy(() -> frame.plane(0)).hasMessageContaining("closed");
        }
    }

    @Test
    void workersMapConfinedMemoryForThemselves() {
        TestPicture source = TestPicture.noise(VideoInfo.of(VideoFormat.I420, 800, 600), 0, new Random(1));
        TestPicture target = new TestPicture(source.info.withFormat(VideoFormat.RGB));
        VideoConverter converter = VideoConverter.of(source.info, target.info);
        try (Buffer in = Buffer.of(Memory.adopt(Allocators.system(), new Confined(source.bytes), Account.current()));
                Buffer out = target.buffer();
                VideoFrame from = VideoFrame.read(in, source.info);
                VideoFrame to = VideoFrame.write(out, target.info)) {
            for (int i = 0; i < 5; i++) {
                converter.convert(from, to);
            }
        }
        assertThat(target.bytes).isEqualTo(source.convertTo(target.info).bytes);
    }

    @Test
    void imagesRoundTrip() {
        for (int type : new int[] {
            BufferedImage.TYPE_INT_RGB,
            BufferedImage.TYPE_INT_ARGB,
            BufferedImage.TYPE_3BYTE_BGR,
            BufferedImage.TYPE_4BYTE_ABGR,
            BufferedImage.TYPE_BYTE_INDEXED
        }) {
            BufferedImage image = new BufferedImage(9, 7, type).getSubimage(1, 2, 5, 3);
            image.setRGB(0, 0, 5, 3, new Random(type).ints(15).toArray(), 0, 5);
            try (Sample sample = VideoFrame.sampleOf(image);
                    VideoFrame frame = VideoFrame.read(sample)) {
                assertThat(frame.toImage().getRGB(0, 0, 5, 3, null, 0, 5))
                        .isEqualTo(image.getRGB(0, 0, 5, 3, null, 0, 5));
            }
        }
    }

    @Test
    void aGrayImageKeepsItsLevels() {
        BufferedImage image = new BufferedImage(1, 1, BufferedImage.TYPE_BYTE_GRAY);
        image.getRaster().setSample(0, 0, 0, 100);
        try (Buffer buffer = Buffer.allocate(INFO.size());
                VideoFrame frame = VideoFrame.write(buffer, INFO)) {
            frame.copyFrom(image);
            assertThat(frame.toImage().getRGB(3, 1)).isEqualTo(0xFF646464);
        }
    }
}
