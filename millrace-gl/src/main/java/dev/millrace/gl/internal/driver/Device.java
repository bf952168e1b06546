package dev.millrace.gl.internal.driver;

import static org.lwjgl.opengl.GL33C.*;

import dev.millrace.caps.Structure;
import dev.millrace.query.Context;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A GL context with its thread and its counters. The context exists while the device has owners (elements, textures and
 * applications), and is made again for a later one. Thread-safe; its lock guards the count of owners.
 */
public final class Device {
    /** The type of the {@link Context} that carries a device. */
    public static final String CONTEXT_TYPE = "millrace.gl.context";

    final AtomicLong uploads = new AtomicLong();
    final AtomicLong downloads = new AtomicLong();
    final AtomicInteger textures = new AtomicInteger();

    private final long display;
    private final long shared;
    private int owners;
    private volatile @Nullable GlThread thread;

    /** Used on the GL thread; it goes with the context. */
    private int framebuffer;

    /** Opens nothing yet. */
    public Device() {
        this(0, 0);
    }

    /** One whose context will share textures with an EGL context. */
    public Device(long display, long shared) {
        this.display = display;
        this.shared = shared;
    }

    /** Adds an owner; the first opens the context. */
    public synchronized Device retain() {
        if (owners == 0) {
            framebuffer = 0;
            thread = new GlThread(display, shared);
        }
        owners++;
        return this;
    }

    /** Removes an owner; the last destroys the context. */
    public void release() {
        GlThread ending;
        synchronized (this) {
            if (--owners > 0) {
                return;
            }
            ending = thread();
            thread = null;
        }
        ending.end();
    }

    private GlThread thread() {
        GlThread current = thread;
        if (current == null) {
            throw new IllegalStateException("this GL context is closed");
        }
        return current;
    }

    /** Does work on the GL thread and waits for it. */
    public <T> T call(Supplier<T> work) {
        return thread().call(work);
    }

    /** Like {@link #call}. */
    public void run(Runnable work) {
        call(() -> {
            work.run();
            return true;
        });
    }

    public Context toContext() {
        return Context.of(CONTEXT_TYPE, Structure.of("gl")).withAttachment(this);
    }

    public long eglDisplay() {
        return thread().context().display();
    }

    public long eglContext() {
        return thread().context().handle();
    }

    public long uploads() {
        return uploads.get();
    }

    public long downloads() {
        return downloads.get();
    }

    public int textures() {
        return textures.get();
    }

    /** On the GL thread: draws to and reads from a texture during {@code work}. */
    void withTarget(int texture, Runnable work) {
        if (framebuffer == 0) {
            framebuffer = glGenFramebuffers();
        }
        glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
        try {
            if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
                throw new IllegalStateException("the driver cannot use texture " + texture
                        + ": it was deleted, its format cannot be drawn to, or graphics memory has run out");
            }
            // An application may have left these on.
            glDisable(GL_SCISSOR_TEST);
            glDisable(GL_BLEND);
            glDisable(GL_CULL_FACE);
            work.run();
        } finally {
            // An attached texture would outlive its deletion.
            glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 0, 0);
            glBindFramebuffer(GL_FRAMEBUFFER, 0);
        }
    }
}
