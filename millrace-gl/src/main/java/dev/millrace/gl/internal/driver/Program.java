package dev.millrace.gl.internal.driver;

import static org.lwjgl.opengl.GL33C.*;

import java.util.List;

/**
 * A shader program that draws one rectangle over a whole texture. Vertices have the attributes {@code a_position} and
 * {@code a_texcoord}, and the top left of the picture is at 0,0. Every method runs on the GL thread.
 */
public final class Program implements AutoCloseable {
    /** Two position and two texture coordinates for each corner. */
    private static final float[] CORNERS = {-1, -1, 0, 0, 1, -1, 1, 0, -1, 1, 0, 1, 1, 1, 1, 1};

    private static final float[] IDENTITY = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};

    private final int id;
    private final int vertexArray;
    private final int vertices;
    private final int sampler;

    /** Either source may be empty for one that passes the picture on. */
    public Program(String vertex, String fragment) {
        id = Shaders.link(vertex, fragment);
        glUseProgram(id);
        glUniformMatrix4fv(glGetUniformLocation(id, "u_transformation"), false, IDENTITY);
        vertexArray = glGenVertexArrays();
        vertices = glGenBuffers();
        glBindVertexArray(vertexArray);
        glBindBuffer(GL_ARRAY_BUFFER, vertices);
        glBufferData(GL_ARRAY_BUFFER, CORNERS, GL_STATIC_DRAW);
        for (int attribute = 0; attribute < 2; attribute++) {
            glVertexAttribPointer(attribute, 2, GL_FLOAT, false, 4 * Float.BYTES, 2L * Float.BYTES * attribute);
            glEnableVertexAttribArray(attribute);
        }
        glBindVertexArray(0);
        // A sampler of its own, so that a wrapped texture's settings neither matter nor change.
        sampler = glGenSamplers();
        glSamplerParameteri(sampler, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
        glSamplerParameteri(sampler, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
        glSamplerParameteri(sampler, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    }

    /** Sets a uniform to a number, a boolean or an array of them; false if the program does not use that name. */
    public boolean set(String name, Object value) {
        glUseProgram(id);
        return Uniforms.set(id, name, value);
    }

    /** Replaces every texel of {@code target}; the inputs are on the texture units from 0 up. */
    public void draw(List<Texture> inputs, Texture target) {
        inputs.forEach(Texture::refresh);
        for (int unit = inputs.size() - 1; unit >= 0; unit--) {
            glActiveTexture(GL_TEXTURE0 + unit);
            glBindTexture(GL_TEXTURE_2D, inputs.get(unit).id());
            glBindSampler(unit, sampler);
        }
        glUseProgram(id);
        glBindVertexArray(vertexArray);
        glViewport(0, 0, target.shape().width(), target.shape().height());
        target.device().withTarget(target.id(), () -> glDrawArrays(GL_TRIANGLE_STRIP, 0, 4));
        glBindVertexArray(0);
        for (int unit = 0; unit < inputs.size(); unit++) {
            glBindSampler(unit, 0);
        }
        target.drawn();
    }

    /** Zeroes a texture, for a program that may leave some of it untouched. */
    public static void clear(Texture target) {
        target.device().withTarget(target.id(), () -> glClearBufferfv(GL_COLOR, 0, new float[4]));
    }

    @Override
    public void close() {
        glUseProgram(0);
        glDeleteProgram(id);
        glDeleteVertexArrays(vertexArray);
        glDeleteBuffers(vertices);
        glDeleteSamplers(sampler);
    }
}
