package dev.millrace.gl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.lwjgl.opengl.GL33C.*;

import dev.millrace.memory.Account;
import dev.millrace.memory.AllocationParams;
import dev.millrace.memory.Allocator;
import dev.millrace.memory.Allocators;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferPool;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Mapping;
import dev.millrace.memory.Memory;
import dev.millrace.registry.Registry;
import dev.millrace.video.VideoFormat;
import dev.millrace.video.VideoInfo;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class GlMemoryTest extends GlTest {

    private static byte[] noise(int size) {
        byte[] bytes = new byte[size];
        new Random(size).nextBytes(bytes);
        return bytes;
    }

    private static byte[] read(Memory memory) {
        try (Mapping mapping = memory.map(MapMode.READ)) {
            return mapping.segment().toArray(ValueLayout.JAVA_BYTE);
        }
    }

    private Memory wrap(byte[] bytes, TextureType type, int width, int height) {
        return gl.wrap(Memory.wrap(bytes, () -> {}), type, width, height, bytes.length / height);
    }

    private int newTexture(int width, int height, int rgba) {
        return gl.call(() -> {
            int[] texels = new int[width * height];
            Arrays.fill(texels, rgba);
            int id = glGenTextures();
            glBindTexture(GL_TEXTURE_2D, id);
            glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, width, height, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
            return id;
        });
    }

    @Test
    void newMemoryIsAZeroedTexture() {
        try (Memory memory = gl.allocate(TextureType.RGB8, 5, 3)) {
            GlMemory texture = GlMemory.of(memory);
            assertThat(memory.isType(GlMemory.TYPE)).isTrue();
            assertThat(texture.context()).isEqualTo(gl);
            assertThat(texture.type()).isEqualTo(TextureType.RGB8);
            assertThat(List.of(texture.width(), texture.height(), texture.stride()))
                    .containsExactly(5, 3, 16);
            assertThat(gl.call(() -> glIsTexture(texture.textureId()))).isTrue();
            assertThat(read(memory)).isEqualTo(new byte[48]);
        }
    }

    @Test
    void transfersAreLazy() {
        try (Memory memory = gl.allocate(TextureType.R8, 4, 2)) {
            GlMemory texture = GlMemory.of(memory);
            try (Mapping bytes = memory.map(MapMode.WRITE)) {
                bytes.segment().fill((byte) 7);
            }
            assertThat(texture.needsUpload()).isTrue();
            assertThat(read(memory)).containsOnly(7);
            assertThat(gl.uploads() + gl.downloads()).isZero();

            memory.map(GlMemory.READ).close();
            memory.map(GlMemory.READ).close();
            assertThat(gl.uploads()).isOne();
            assertThat(texture.needsUpload() || texture.needsDownload()).isFalse();

            try (Mapping _ = memory.map(GlMemory.WRITE.with(MapMode.READ))) {
                gl.run(() -> {
                    glBindTexture(GL_TEXTURE_2D, texture.textureId());
                    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 1, 4, 1, GL_RED, GL_UNSIGNED_BYTE, new int[] {0x09090909});
                });
            }
            assertThat(texture.needsDownload()).isTrue();
            assertThat(read(memory)).containsExactly(7, 7, 7, 7, 9, 9, 9, 9);
            assertThat(read(memory)).hasSize(8);
            assertThat(gl.downloads()).isOne();
            assertThat(gl.uploads()).isOne();
        }
    }

    @Test
    void concurrentReadersShareOneDownload() {
        byte[] bytes = noise(256 * 256 * 4);
        try (Memory source = wrap(bytes, TextureType.RGBA8, 256, 256);
                Memory copy = gl.allocate(TextureType.RGBA8, 256, 256)) {
            GlMemory.of(source).copyTexelsTo(GlMemory.of(copy));
            IntStream.range(0, 8).parallel().forEach(_ -> assertThat(read(copy)).isEqualTo(bytes));
            assertThat(gl.downloads()).isOne();
        }
    }

    @ParameterizedTest
    @EnumSource(TextureType.class)
    void everyStrideSurvivesTheTexture(TextureType type) {
        int row = 5 * type.bytesPerTexel();
        for (int stride = row; stride < row + 13; stride++) {
            byte[] bytes = noise(stride * 3);
            try (Memory source = wrap(bytes, type, 5, 3);
                    Memory copy = wrap(new byte[bytes.length], type, 5, 3)) {
                GlMemory.of(source).copyTexelsTo(GlMemory.of(copy));
                byte[] expected = new byte[bytes.length];
                for (int y = 0; y < 3; y++) {
                    System.arraycopy(bytes, y * stride, expected, y * stride, row);
                }
                assertThat(read(copy)).as("stride %d", stride).isEqualTo(expected);
            }
        }
    }

    @Test
    void copiesConvertTexelsOrReinterpretBytes() {
        byte[] bytes = {1, 2, 3, 4, 5, 6, 7, 8};
        try (Memory source = wrap(bytes, TextureType.RGBA8, 2, 1);
                Memory narrow = gl.allocate(TextureType.RG8, 2, 1);
                Memory wide = gl.allocate(TextureType.RG8, 4, 1)) {
            GlMemory.of(source).copyTexelsTo(GlMemory.of(narrow));
            GlMemory.of(source).copyBytesTo(GlMemory.of(wide));
            assertThat(gl.downloads()).isZero();
            assertThat(read(narrow)).containsExactly(1, 2, 5, 6);
            assertThat(read(wide)).isEqualTo(bytes);

            GlMemory.of(narrow).copyTexelsTo(GlMemory.of(source));
            assertThat(read(source)).containsExactly(1, 2, 0, -1, 5, 6, 0, -1);
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> GlMemory.of(source).copyTexelsTo(GlMemory.of(wide)));
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> GlMemory.of(source).copyBytesTo(GlMemory.of(narrow)));
            try (Memory _ = wide.retain()) {
                assertThatIllegalStateException()
                        .isThrownBy(() -> GlMemory.of(source).copyBytesTo(GlMemory.of(wide)));
            }
        }
    }

    @Test
    void aWrappedTextureStaysItsMakers() {
        int id = newTexture(2, 1, 0x01020304);
        AtomicInteger released = new AtomicInteger();
        try (Memory memory = gl.wrapTexture(id, TextureType.RGBA8, 2, 1, released::incrementAndGet)) {
            assertThat(read(memory)).containsExactly(1, 2, 3, 4, 1, 2, 3, 4);
        }
        try (Buffer frame = gl.wrapTextures(VideoInfo.of(VideoFormat.RGBA, 2, 1), released::incrementAndGet, id)) {
            assertThat(frame.toArray()).startsWith(1, 2, 3, 4);
            assertThat(released).hasValue(1);
        }
        assertThat(released).hasValue(2);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> gl.wrapTexture(id, TextureType.RGBA8, 3, 1, () -> {}))
                .withMessageContaining("not a 2D texture of 3x1");
        assertThat(gl.call(() -> glIsTexture(id))).isTrue();
        gl.run(() -> glDeleteTextures(id));
    }

    @Test
    void aWrappedFrameHasATextureForEachPlane() {
        VideoInfo info = VideoInfo.of(VideoFormat.NV12, 7, 5);
        byte[] bytes = noise((int) info.size());
        try (Buffer frame = gl.wrap(Buffer.copyOf(bytes).setPts(5), info)) {
            assertThat(frame.memories().stream()
                            .map(GlMemory::of)
                            .map(t -> t.type() + " " + t.width() + "x" + t.height()))
                    .containsExactly("R8 7x5", "RG8 4x3");
            assertThat(frame.pts()).isEqualTo(5);
            assertThat(frame.toArray()).isEqualTo(bytes);
            assertThat(gl.uploads()).isZero();
            frame.map(1, GlMemory.READ).close();
            assertThat(gl.uploads()).isOne();
        }
        assertThat(TextureType.of(VideoFormat.I420, 2)).isEqualTo(TextureType.R8);
        assertThatIllegalArgumentException().isThrownBy(() -> TextureType.of(VideoFormat.YUY2, 0));
    }

    @Test
    void thePoolHoldsBackTheBufferReleasedLast() {
        try (BufferPool pool = gl.newPool(VideoInfo.of(VideoFormat.RGBA, 4, 4))) {
            pool.activate(Account.current());
            List<Integer> ids = new ArrayList<>();
            for (int i = 0; i < 4; i++) {
                try (Buffer buffer = pool.acquire()) {
                    ids.add(GlMemory.of(buffer.memories().getFirst()).textureId());
                }
            }
            assertThat(ids.get(0)).isEqualTo(ids.get(2)).isNotEqualTo(ids.get(1));
            assertThat(ids.get(1)).isEqualTo(ids.get(3));
        }
    }

    @Test
    void theAllocatorIsFoundByName() {
        assertThat(Registry.getDefault().find("glupload")).isPresent();
        Account account = Account.root("test");
        Allocator allocator = Allocators.find(GlMemory.TYPE).orElseThrow();
        byte[] bytes = noise(20_000);
        try (Buffer buffer = Buffer.of(allocator.allocate(bytes.length, AllocationParams.DEFAULT, account))) {
            buffer.fill(0, MemorySegment.ofArray(bytes));
            buffer.map(0, GlMemory.WRITE.with(MapMode.READ)).close();
            assertThat(GlMemory.of(buffer.memories().getFirst()).needsDownload())
                    .isTrue();
            assertThat(buffer.toArray()).isEqualTo(bytes);
        }
        assertThat(account.bytes()).isZero();
    }

    @Test
    void aSharingContextSeesTheTextures() {
        try (GlContext other = GlContext.sharedWith(gl.eglDisplay(), gl.eglContext());
                Memory memory = wrap(new byte[] {1, 2, 3, 4}, TextureType.RGBA8, 1, 1);
                Mapping _ = memory.map(GlMemory.READ);
                Memory seen = other.wrapTexture(GlMemory.of(memory).textureId(), TextureType.RGBA8, 1, 1, () -> {})) {
            assertThat(read(seen)).containsExactly(1, 2, 3, 4);
        }
    }

    @Test
    void memoryKeepsItsContextAlive() {
        GlContext brief = GlContext.create();
        Thread thread = brief.call(Thread::currentThread);
        try (Memory memory = brief.allocate(TextureType.R8, 4, 1)) {
            brief.close();
            assertThat(read(memory)).hasSize(4);
            assertThat(brief.call(Thread::currentThread)).isSameAs(thread);
        }
        assertThatIllegalStateException().isThrownBy(() -> brief.run(() -> {})).withMessageContaining("closed");
    }

    @Test
    void misuseIsRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> gl.allocate(TextureType.R8, 1 << 20, 1))
                .withMessageContaining("limit");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> gl.wrap(Memory.allocate(10), TextureType.RGBA8, 4, 4, 16))
                .withMessageContaining("too few");
        assertThatIllegalArgumentException().isThrownBy(() -> gl.wrap(Memory.allocate(64), TextureType.RGBA8, 4, 4, 3));
        try (Memory memory = gl.allocate(TextureType.R8, 4, 1);
                Mapping mapping = memory.map(GlMemory.READ)) {
            assertThatIllegalStateException().isThrownBy(mapping::segment).withMessageContaining("textureId");
        }
    }
}
