package dev.millrace.gl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lwjgl.opengl.GL11C.glIsTexture;

import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;

/** Gives each test a context of its own, and checks that it leaves no texture there. */
abstract class GlTest {
    final GlContext gl = GlContext.create();

    @AfterEach
    void noTextureIsLeft() {
        try (gl) {
            assertThat(gl.textureCount()).isZero();
            assertThat(gl.call(() -> IntStream.range(1, 1000)
                            .filter(id -> glIsTexture(id))
                            .count()))
                    .isZero();
        }
    }
}
