package dev.millrace.gl;

import dev.millrace.gl.internal.driver.Texture;
import dev.millrace.gl.internal.driver.TextureAllocator;
import dev.millrace.memory.Allocator;
import dev.millrace.memory.Allocators;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Memory;
import java.util.function.BiConsumer;

/**
 * The texture behind a {@link Memory}. Mapping the memory with {@link #READ}, {@link #WRITE} or {@link #TEXTURE} brings
 * the texture up to date, and an ordinary mapping the bytes; either transfers only if the other side was written since.
 * The first row of the picture is the texture's row 0.
 *
 * <p>It borrows the memory, and is thread-safe as far as that is.
 */
public final class GlMemory {
    /** The {@linkplain Allocator#type() type} of GL memory, and the name of its allocator in {@link Allocators}. */
    public static final String TYPE = TextureAllocator.TYPE;

    /** Added to a mode, maps the texture. Such a mapping has no segment. */
    public static final MapMode TEXTURE = Texture.MAP_GL;

    /** Maps the texture for reading. Drawing into it has then finished, also as other contexts see it. */
    public static final MapMode READ = MapMode.READ.with(TEXTURE);

    /** Maps the texture for replacing all its texels. */
    public static final MapMode WRITE = MapMode.WRITE.with(TEXTURE);

    private final Memory memory;

    private GlMemory(Memory memory) {
        this.memory = memory;
    }

    /**
     * The texture of a memory.
     *
     * @throws IllegalArgumentException unless it {@linkplain Memory#isType is of} {@link #TYPE}
     */
    public static GlMemory of(Memory memory) {
        if (memory.storage(Texture.class).isEmpty()) {
            throw new IllegalArgumentException("this is " + memory.allocator().type()
                    + ", not GL memory; ask for the caps video/x-raw(memory:GLMemory) after glupload");
        }
        return new GlMemory(memory);
    }

    private Texture texture() {
        return memory.storage(Texture.class).orElseThrow();
    }

    /** Borrowed: it is valid while the memory is, and closing it does nothing. */
    public GlContext context() {
        return new GlContext(texture().device(), false);
    }

    /** The name of the {@code GL_TEXTURE_2D}. Use it while the memory is mapped with {@link #TEXTURE}. */
    public int textureId() {
        return texture().id();
    }

    /** What each texel holds. */
    public TextureType type() {
        return TextureType.withBytes(texture().shape().channels());
    }

    /** Texels across. */
    public int width() {
        return texture().shape().width();
    }

    /** Texels down. */
    public int height() {
        return texture().shape().height();
    }

    /** Bytes from one row to the next in an ordinary mapping. */
    public int stride() {
        return texture().shape().stride();
    }

    /** Whether the bytes are newer than the texture. */
    public boolean needsUpload() {
        return texture().needsUpload();
    }

    /** Whether the texture is newer than the bytes. */
    public boolean needsDownload() {
        return texture().needsDownload();
    }

    /**
     * Copies texel by texel to writable memory of the same context, width and height. Channels that this one lacks
     * become 0, and alpha opaque.
     */
    public void copyTexelsTo(GlMemory target) {
        copy(target, Texture::copyTexelsTo);
    }

    /**
     * Copies the bytes, without row padding, to writable memory of the same context that has as many: RGBA8 to RG8 of
     * twice the width, say. Nothing is downloaded.
     */
    public void copyBytesTo(GlMemory target) {
        copy(target, Texture::copyBytesTo);
    }

    private void copy(GlMemory target, BiConsumer<Texture, Texture> how) {
        if (!target.memory.isWritable()) {
            throw new IllegalStateException("the target of a copy is shared or read-only; allocate a new one");
        }
        try (Memory _ = memory.retain();
                Memory _ = target.memory.retain()) {
            how.accept(texture(), target.texture());
        }
    }
}
