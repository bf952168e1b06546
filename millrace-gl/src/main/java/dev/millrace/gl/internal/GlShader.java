package dev.millrace.gl.internal;

import dev.millrace.caps.Structure;
import dev.millrace.gl.internal.driver.Program;
import dev.millrace.gl.internal.driver.Texture;
import dev.millrace.node.Property;
import dev.millrace.time.ClockTime;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs the user's GLSL on RGBA textures. The fragment shader gets the picture as {@code sampler2D tex} at
 * {@code v_texcoord}, and the floats {@code width}, {@code height} and {@code time}.
 *
 * <pre>videotestsrc ! glupload ! glshader fragment="varying vec2 v_texcoord; uniform sampler2D tex;
 *     void main() { gl_FragColor = texture2D(tex, v_texcoord).bgra; }" ! gldownload ! autovideosink</pre>
 */
final class GlShader extends GlResizingFilter {
    private static final Property<String> FRAGMENT =
            Property.ofString("fragment", "", "GLSL text of the fragment shader; unset, the picture is copied");
    private static final Property<String> VERTEX =
            Property.ofString("vertex", "", "GLSL text of the vertex shader; unset, the picture fills the frame");
    private static final Property<Structure> UNIFORMS = Property.of(
            "uniforms",
            Structure.class,
            Structure.of("uniforms"),
            "Values for the shaders, such as uniforms,gain=0.5,tint=<1.0,0.5,0.0>",
            GlShader::parseUniforms);

    private final Supplier<String> fragment = declare(FRAGMENT);
    private final Supplier<String> vertex = declare(VERTEX);
    private final Supplier<Structure> uniforms = declare(UNIFORMS);

    // Used on the GL thread, while the streaming thread waits for it.
    private @Nullable Structure applied;

    /** The name of the structure means nothing, so it may be left out. */
    private static Structure parseUniforms(String text) {
        return Structure.parse(text.split(",", 2)[0].contains("=") ? "uniforms," + text : text);
    }

    @Override
    protected void onPropertyChanged(Property<?> property) {
        if (property.equals(FRAGMENT) || property.equals(VERTEX)) {
            renegotiate();
        }
    }

    @Override
    boolean changesFrames() {
        return true;
    }

    @Override
    Program compile(int plane) {
        Program program = new Program(vertex.get(), fragment.get());
        applied = null;
        return program;
    }

    @Override
    void prepare(Program program, long pts, Texture target) {
        Structure wanted = uniforms.get();
        if (!wanted.equals(applied)) {
            program.set("width", output().width());
            program.set("height", output().height());
            wanted.fields().forEach((name, value) -> {
                if (!program.set(name, value) && (applied == null || !applied.has(name))) {
                    warn("the shaders use no uniform named " + name + "; check its spelling");
                }
            });
            applied = wanted;
        }
        if (!wanted.has("time")) {
            program.set("time", (double) (pts == ClockTime.NONE ? runningTime() : pts) / ClockTime.SECOND);
        }
        // Otherwise a discarded fragment would show an older frame.
        Program.clear(target);
    }
}
