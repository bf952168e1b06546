import org.jspecify.annotations.NullMarked;

/** OpenGL: a context with its thread, memory that is backed by textures, and the elements that work on it. */
@NullMarked
module dev.millrace.gl {
    requires transitive dev.millrace.video;
    requires org.lwjgl;
    requires org.lwjgl.egl;
    requires org.lwjgl.opengl;

    exports dev.millrace.gl;

    provides dev.millrace.registry.Plugin with
            dev.millrace.gl.internal.GlPlugin;
}
