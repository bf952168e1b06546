package dev.millrace.gl;

import dev.millrace.gl.internal.driver.Device;
import dev.millrace.gl.internal.driver.Texture;
import dev.millrace.gl.internal.driver.TexturePool;
import dev.millrace.gl.internal.driver.VideoTextures;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Account;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferPool;
import dev.millrace.memory.Memory;
import dev.millrace.query.Context;
import dev.millrace.video.VideoInfo;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An OpenGL context with its own thread, and the maker of {@linkplain GlMemory GL memory}. The GL elements of a
 * pipeline make one by themselves; to supply your own, call {@code pipeline.setContext(gl.toContext())} before it
 * starts.
 *
 * <p>Thread-safe. The context lives until this handle is closed and no element or memory uses it. The caller owns the
 * memories and buffers that it makes, which are charged to the {@linkplain Account#current() current account}. Two
 * handles on one context are equal.
 */
public final class GlContext implements AutoCloseable {
    /** The {@linkplain Context#type() type} that GL elements ask for. */
    public static final String CONTEXT_TYPE = Device.CONTEXT_TYPE;

    private final Device device;
    private final AtomicBoolean owning;

    GlContext(Device device, boolean owning) {
        this.device = device;
        this.owning = new AtomicBoolean(owning);
    }

    /**
     * Opens a context that needs no display. The caller must close it.
     *
     * @throws PipelineException naming what to install, on a machine with no OpenGL 3.3
     */
    public static GlContext create() {
        return new GlContext(new Device().retain(), true);
    }

    /**
     * Like {@link #create()}, sharing textures with a desktop OpenGL context that the application made through EGL.
     * That context must outlive this one.
     */
    public static GlContext sharedWith(long eglDisplay, long eglContext) {
        if (eglDisplay == 0 || eglContext == 0) {
            throw new IllegalArgumentException("sharing needs an EGL display and an EGL context, not 0");
        }
        return new GlContext(new Device(eglDisplay, eglContext).retain(), true);
    }

    /** The GL context in a context of {@link #CONTEXT_TYPE}. Borrowed: closing it does nothing. */
    public static Optional<GlContext> fromContext(Context context) {
        return context.attachment(Device.class).map(device -> new GlContext(device, false));
    }

    /** A persistent context that makes GL elements use this one. */
    public Context toContext() {
        return device.toContext().withPersistent(true);
    }

    /**
     * Does work on the GL thread, where the context is current, and waits for it; what it throws is thrown here. Bindings
     * do not last from one call to the next, nor across the mapping or making of GL memory.
     */
    public <T> T call(Supplier<T> work) {
        return device.call(work);
    }

    /** Like {@link #call}, with no result. */
    public void run(Runnable work) {
        device.run(work);
    }

    /** The {@code EGLDisplay}. */
    public long eglDisplay() {
        return device.eglDisplay();
    }

    /** The {@code EGLContext}, with which an application's context can share. */
    public long eglContext() {
        return device.eglContext();
    }

    /** A new texture of zeros. */
    public Memory allocate(TextureType type, int width, int height) {
        var shape = type.shape(width, height);
        return Texture.allocate(device, shape, shape.size(), Account.current());
    }

    /** A new video frame of zeros, with a texture for each plane. */
    public Buffer allocate(VideoInfo info) {
        return VideoTextures.allocate(device, info, Account.current());
    }

    /**
     * GL memory on the bytes of {@code system}, which it takes ownership of and uploads when the texture is first
     * needed. It is writable if {@code system} is.
     */
    public Memory wrap(Memory system, TextureType type, int width, int height, int stride) {
        return Texture.wrap(device, type.bytesPerTexel(), width, height, stride, system, Account.current());
    }

    /**
     * A video frame on the bytes of {@code system}, which it takes ownership of and uploads when a texture is first
     * needed. It keeps the timestamps, flags and metas. Its memories are read-only.
     */
    public Buffer wrap(Buffer system, VideoInfo info) {
        return VideoTextures.wrap(device, info, system, Account.current());
    }

    /**
     * GL memory on an existing 2D texture, which stays the caller's. {@code onRelease} runs once, on any thread, when
     * the last reference goes.
     *
     * @throws IllegalArgumentException if this context has no such texture of that size
     */
    public Memory wrapTexture(int textureId, TextureType type, int width, int height, Runnable onRelease) {
        var shape = type.shape(width, height);
        return Texture.wrap(device, shape, shape.size(), textureId, onRelease, Account.current());
    }

    /** A video frame on existing textures, one for each plane; see {@link #wrapTexture}. */
    public Buffer wrapTextures(VideoInfo info, Runnable onRelease, int... textureIds) {
        return VideoTextures.wrap(device, info, textureIds, onRelease, Account.current());
    }

    /** An inactive pool of such frames. It holds back the buffer released last until the next is released. */
    public BufferPool newPool(VideoInfo info) {
        return new TexturePool(device, info);
    }

    /** How many times a texture has been filled from system memory. */
    public long uploads() {
        return device.uploads();
    }

    /** How many times a texture has been read into system memory. */
    public long downloads() {
        return device.downloads();
    }

    /** How many of the textures that were made for GL memory exist now. */
    public int textureCount() {
        return device.textures();
    }

    /** Lets go of the context. Closing again does nothing. */
    @Override
    public void close() {
        if (owning.getAndSet(false)) {
            device.release();
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof GlContext that && device.equals(that.device);
    }

    @Override
    public int hashCode() {
        return device.hashCode();
    }
}
