package dev.millrace.gl.internal.driver;

import static org.lwjgl.opengl.GL33C.*;

import dev.millrace.graph.PipelineException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Compiles and links GLSL on the GL thread, and explains failures. */
final class Shaders {
    private static final Pattern VERSION = Pattern.compile("(?m)^[ \\t]*#[ \\t]*version[ \\t]+(\\d{3})[ \\ta-z]*");

    /** Drivers write {@code 0:12(3)}, {@code 0(12)} or {@code ERROR: 0:12:}. */
    private static final Pattern ERROR_LINE = Pattern.compile("(?mi)^(?=.*error)(?:ERROR: )?\\d+[:(](\\d{1,7})");

    private static final int FIRST_WITH_IN_AND_OUT = 130;
    private static final int LONGEST_QUOTE = 200;

    private Shaders() {}

    /** A linked program. An empty source stands for a plain one in the other's version of the language. */
    static int link(String vertex, String fragment) {
        String given = fragment.isBlank() ? vertex : fragment;
        Matcher stated = VERSION.matcher(given);
        boolean versioned = stated.find();
        // Shaders for GStreamer often state no version and mean OpenGL ES 2.
        String version = versioned ? stated.group() : given.contains("precision") ? "#version 100" : "#version 120";
        boolean modern = versioned && Integer.parseInt(stated.group(1)) >= FIRST_WITH_IN_AND_OUT;
        int program = glCreateProgram();
        try {
            attach(program, GL_VERTEX_SHADER, vertex.isBlank() ? plainVertex(modern) : vertex, version);
            attach(program, GL_FRAGMENT_SHADER, fragment.isBlank() ? plainFragment(modern) : fragment, version);
            glBindAttribLocation(program, 0, "a_position");
            glBindAttribLocation(program, 1, "a_texcoord");
            glLinkProgram(program);
            if (glGetProgrami(program, GL_LINK_STATUS) == GL_FALSE) {
                throw new PipelineException("the shaders do not link:\n"
                        + glGetProgramInfoLog(program).strip());
            }
            return program;
        } catch (RuntimeException e) {
            glDeleteProgram(program);
            throw e;
        }
    }

    private static String plainVertex(boolean modern) {
        String in = modern ? "in" : "attribute";
        return in + " vec4 a_position; " + in + " vec2 a_texcoord; " + (modern ? "out" : "varying")
                + " vec2 v_texcoord; void main() { gl_Position = a_position; v_texcoord = a_texcoord; }";
    }

    private static String plainFragment(boolean modern) {
        return "#ifdef GL_ES\nprecision highp float;\n#endif\nuniform sampler2D tex; "
                + (modern
                        ? "in vec2 v_texcoord; out vec4 colour; void main() { colour = texture(tex, v_texcoord); }"
                        : "varying vec2 v_texcoord; void main() { gl_FragColor = texture2D(tex, v_texcoord); }");
    }

    private static void attach(int program, int kind, String source, String version) {
        int shader = glCreateShader(kind);
        try {
            glShaderSource(shader, VERSION.matcher(source).find() ? source : header(version) + source);
            glCompileShader(shader);
            if (glGetShaderi(shader, GL_COMPILE_STATUS) == GL_FALSE) {
                String log = glGetShaderInfoLog(shader).strip();
                throw new PipelineException("the " + (kind == GL_VERTEX_SHADER ? "vertex" : "fragment")
                        + " shader does not compile:\n" + log + quote(source, log));
            }
            glAttachShader(program, shader);
        } finally {
            glDeleteShader(shader);
        }
    }

    /** Keeps the user's line numbers. Before 3.30, desktop GLSL's #line numbers its own line, not the next. */
    private static String header(String version) {
        return version + (version.matches(".*\\s1[1-5]0\\D*") ? "\n#line 0\n" : "\n#line 1\n");
    }

    private static String quote(String source, String log) {
        Matcher first = ERROR_LINE.matcher(log);
        int number = first.find() ? Integer.parseInt(first.group(1)) : 0;
        List<String> lines = source.lines().toList();
        if (number < 1 || number > lines.size()) {
            return "";
        }
        String line = lines.get(number - 1).strip();
        return "\nline " + number + ": "
                + (line.length() > LONGEST_QUOTE ? line.substring(0, LONGEST_QUOTE) + "..." : line);
    }
}
