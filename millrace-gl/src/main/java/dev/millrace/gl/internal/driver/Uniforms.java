package dev.millrace.gl.internal.driver;

import static org.lwjgl.opengl.GL33C.*;

import dev.millrace.caps.Fraction;
import dev.millrace.caps.Unsigned;
import dev.millrace.caps.ValueArray;
import dev.millrace.graph.PipelineException;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.List;
import org.lwjgl.system.MemoryStack;

/** Sets uniforms from the values of a structure, as whatever type the shader declares. Runs on the GL thread. */
final class Uniforms {
    private Uniforms() {}

    /** False if the program, which is in use, has no such uniform. */
    static boolean set(int program, String name, Object value) {
        try (MemoryStack stack = MemoryStack.stackPush()) {
            IntBuffer length = stack.mallocInt(1);
            IntBuffer type = stack.mallocInt(1);
            for (int index = glGetProgrami(program, GL_ACTIVE_UNIFORMS) - 1; index >= 0; index--) {
                String found = glGetActiveUniform(program, index, length, type);
                if (found.equals(name) || found.equals(name + "[0]")) {
                    List<Number> numbers = new ArrayList<>();
                    flatten(name, value, numbers);
                    store(name, glGetUniformLocation(program, found), type.get(0), length.get(0), numbers);
                    return true;
                }
            }
        }
        return false;
    }

    private static void flatten(String name, Object value, List<Number> numbers) {
        switch (value) {
            case Number number -> numbers.add(number);
            case Unsigned number -> numbers.add(number.value());
            case Boolean truth -> numbers.add(truth ? 1 : 0);
            case Fraction fraction -> numbers.add(fraction.toDouble());
            case ValueArray array -> array.values().forEach(each -> flatten(name, each, numbers));
            default ->
                throw new PipelineException("the uniform " + name + " cannot be " + value
                        + "; give a number, true or false, or an array such as <1.0,0.5>");
        }
    }

    private static void store(String name, int location, int type, int length, List<Number> numbers) {
        int each = switch (type) {
            case GL_FLOAT, GL_INT, GL_UNSIGNED_INT, GL_BOOL, GL_SAMPLER_2D -> 1;
            case GL_FLOAT_VEC2, GL_INT_VEC2 -> 2;
            case GL_FLOAT_VEC3, GL_INT_VEC3 -> 3;
            case GL_FLOAT_VEC4, GL_INT_VEC4, GL_FLOAT_MAT2 -> 4;
            case GL_FLOAT_MAT3 -> 9;
            case GL_FLOAT_MAT4 -> 16;
            default ->
                throw new PipelineException("the uniform " + name
                        + " has a type that cannot be set; use float, int, uint, bool, a vec, an ivec or a square mat");
        };
        // A compiler may shorten an array to the part that the shader reads.
        if (numbers.size() < each * length || numbers.size() % each != 0) {
            throw new PipelineException(
                    "the uniform " + name + " takes " + each * length + " numbers, but it was given " + numbers.size());
        }
        float[] floats = new float[each * length];
        int[] ints = new int[floats.length];
        for (int i = 0; i < floats.length; i++) {
            floats[i] = numbers.get(i).floatValue();
            ints[i] = numbers.get(i).intValue();
        }
        switch (type) {
            case GL_FLOAT -> glUniform1fv(location, floats);
            case GL_FLOAT_VEC2 -> glUniform2fv(location, floats);
            case GL_FLOAT_VEC3 -> glUniform3fv(location, floats);
            case GL_FLOAT_VEC4 -> glUniform4fv(location, floats);
            case GL_FLOAT_MAT2 -> glUniformMatrix2fv(location, false, floats);
            case GL_FLOAT_MAT3 -> glUniformMatrix3fv(location, false, floats);
            case GL_FLOAT_MAT4 -> glUniformMatrix4fv(location, false, floats);
            case GL_INT_VEC2 -> glUniform2iv(location, ints);
            case GL_INT_VEC3 -> glUniform3iv(location, ints);
            case GL_INT_VEC4 -> glUniform4iv(location, ints);
            case GL_UNSIGNED_INT -> glUniform1uiv(location, ints);
            default -> glUniform1iv(location, ints);
        }
    }
}
