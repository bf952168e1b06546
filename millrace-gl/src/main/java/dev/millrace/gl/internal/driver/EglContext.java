package dev.millrace.gl.internal.driver;

import static org.lwjgl.egl.EGL14.*;

import dev.millrace.graph.PipelineException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.IntBuffer;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import org.lwjgl.PointerBuffer;
import org.lwjgl.egl.EGL;
import org.lwjgl.opengl.GL;
import org.lwjgl.opengl.GL11C;
import org.lwjgl.system.Configuration;
import org.lwjgl.system.JNI;
import org.lwjgl.system.Library;
import org.lwjgl.system.MemoryStack;

/** A desktop OpenGL context with no surface, current on the thread that opened it until that thread destroys it. */
record EglContext(long display, long handle) {
    private static final int PLATFORM_SURFACELESS = 0x31DD;

    /** With a display of 0 it finds one; {@code shared} is a context on that display, or 0. */
    static EglContext open(long display, long shared) {
        try {
            configureBindings();
            loadBindings();
            return makeCurrent(display == 0 ? findDisplay() : display, shared);
        } catch (LinkageError e) {
            throw unavailable("the EGL library or its Java bindings cannot be loaded (" + firstCause(e) + ")", e);
        }
    }

    /** An application that uses LWJGL itself keeps its own choices. */
    private static void configureBindings() {
        if (Configuration.MEMORY_BACKEND.get() == null) {
            // The default makes the JVM warn of sun.misc.Unsafe.
            Configuration.MEMORY_BACKEND.set("ffm");
        }
        if (Configuration.DEBUG_STREAM.get() == null
                && !Configuration.DEBUG.get(false)
                && !Configuration.DEBUG_LOADER.get(false)) {
            // It would print vaguer advice of its own about a missing library.
            Configuration.DEBUG_STREAM.set(
                    new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8));
        }
        if (Configuration.OPENGL_CONTEXT_API.get() == null) {
            Configuration.OPENGL_CONTEXT_API.set("EGL");
        }
    }

    /** Comes before EGL, so that a missing jar is not taken for a missing driver. */
    private static void loadBindings() {
        try {
            Natives.offerUnresolvedModules();
            Library.initialize();
        } catch (IOException | LinkageError e) {
            throw new PipelineException(
                    "cannot load LWJGL's native libraries (" + firstCause(e) + "). Add the dependencies org.lwjgl:lwjgl"
                            + " and org.lwjgl:lwjgl-opengl with this platform's classifier, such as natives-linux;"
                            + " they are unpacked to java.io.tmpdir, which must be writable and allow programs to run",
                    e);
        }
    }

    /** Displays are shared by the whole process, so none is ever terminated. */
    private static long findDisplay() {
        // LWJGL's own wrapper refuses the null native display that this platform needs.
        long function = EGL.getFunctionProvider().getFunctionAddress("eglGetPlatformDisplay");
        long display = function == 0 ? 0 : JNI.callPPP(PLATFORM_SURFACELESS, 0L, 0L, function);
        if (!initialize(display)) {
            display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
            if (!initialize(display)) {
                throw unavailable("EGL finds no driver", null);
            }
        }
        return display;
    }

    private static boolean initialize(long display) {
        return display != 0 && eglInitialize(display, new int[1], new int[1]);
    }

    private static EglContext makeCurrent(long display, long shared) {
        long handle = 0;
        try (MemoryStack stack = MemoryStack.stackPush()) {
            IntBuffer wanted = stack.ints(EGL_SURFACE_TYPE, 0, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_NONE);
            PointerBuffer config = stack.callocPointer(1);
            IntBuffer count = stack.callocInt(1);
            if (eglBindAPI(EGL_OPENGL_API) && eglChooseConfig(display, wanted, config, count) && count.get(0) > 0) {
                handle = eglCreateContext(display, config.get(0), shared, stack.ints(EGL_NONE));
            }
        }
        if (handle == 0) {
            String code = "EGL error 0x" + Integer.toHexString(eglGetError());
            throw shared == 0
                    ? unavailable("the driver offers no desktop OpenGL context (" + code + ")", null)
                    : new PipelineException("cannot share textures with that EGL context (" + code
                            + "); it must be a live desktop OpenGL context on the given display");
        }
        EglContext context = new EglContext(display, handle);
        try {
            if (!eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, handle)) {
                throw unavailable("the driver cannot work without a surface", null);
            } else if (!GL.createCapabilities().OpenGL33) {
                throw unavailable("the driver has only version " + GL11C.glGetString(GL11C.GL_VERSION), null);
            }
            return context;
        } catch (RuntimeException | LinkageError e) {
            context.destroy();
            throw e;
        }
    }

    void destroy() {
        eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
        eglDestroyContext(display, handle);
        eglReleaseThread();
    }

    private static String firstCause(Throwable failure) {
        return failure.getCause() == null ? String.valueOf(failure.getMessage()) : firstCause(failure.getCause());
    }

    private static PipelineException unavailable(String reason, @Nullable Throwable cause) {
        return new PipelineException(
                "OpenGL 3.3 is not available: " + reason + ". On Debian or Ubuntu install the packages libegl1,"
                        + " libegl-mesa0 and libgl1-mesa-dri; on Fedora, mesa-libEGL and mesa-dri-drivers. Or use"
                        + " videoconvert, videoscale and videoflip, which need no OpenGL",
                cause);
    }
}
