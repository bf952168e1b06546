package dev.millrace.gl.internal.driver;

import dev.millrace.memory.Account;
import dev.millrace.memory.AllocationParams;
import dev.millrace.memory.Allocators;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Memory;
import dev.millrace.memory.MemoryFlag;
import dev.millrace.memory.Storage;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lwjgl.opengl.GL11C;

/**
 * The storage of GL memory: a texture and, once someone maps its bytes, a copy in system memory. At most one of the two
 * is out of date. Thread-safe: transfers are decided on the GL thread, so that two readers cause only one.
 */
public final class Texture implements Storage {
    /** Maps the texture rather than the bytes. */
    public static final MapMode MAP_GL = MapMode.allocatorFlag(0);

    private final Device device;
    private final int id;
    private final Shape shape;
    private final long size;
    private final Account account;
    private final Runnable onFree;
    private final AtomicReference<@Nullable Memory> bytes = new AtomicReference<>();
    private volatile Stale stale = Stale.BYTES;

    private enum Stale {
        NEITHER,
        TEXTURE,
        BYTES
    }

    private Texture(Device device, int id, Shape shape, long size, Account account, Runnable onFree) {
        this.device = device;
        this.id = id;
        this.shape = shape;
        this.size = size;
        this.account = account;
        this.onFree = onFree;
    }

    /** A new texture of zeros that shows {@code size} bytes; {@code account} pays for them when they are mapped. */
    static Texture create(Device device, Shape shape, long size, Account account) {
        int id = acquire(device, () -> Pixels.create(device, shape));
        device.textures.incrementAndGet();
        return new Texture(device, id, shape, size, account, () -> {
            device.run(() -> GL11C.glDeleteTextures(id));
            device.textures.decrementAndGet();
        });
    }

    private static int acquire(Device device, Supplier<Integer> name) {
        device.retain();
        try {
            return device.call(name);
        } catch (RuntimeException e) {
            device.release();
            throw e;
        }
    }

    /** New memory of zeros, of at least the shape's size. */
    public static Memory allocate(Device device, Shape shape, long size, Account account) {
        return Memory.adopt(new TextureAllocator(device), create(device, shape, size, account), account);
    }

    /** Memory whose bytes are those of {@code system}, which it takes ownership of. */
    public static Memory wrap(
            Device device, int channels, int width, int height, int stride, Memory system, Account account) {
        Texture texture;
        try {
            Shape shape = new Shape(channels, width, height, stride);
            if (system.size() < shape.extent()) {
                throw new IllegalArgumentException(
                        system.size() + " bytes are too few for a texture that needs " + shape.extent());
            }
            texture = create(device, shape, system.size(), account);
        } catch (RuntimeException e) {
            system.close();
            throw e;
        }
        texture.bytes.set(system);
        texture.stale = Stale.TEXTURE;
        MemoryFlag[] flags = system.isWritable() ? new MemoryFlag[0] : new MemoryFlag[] {MemoryFlag.READ_ONLY};
        return Memory.adopt(new TextureAllocator(device), texture, account, flags);
    }

    /** Memory on a texture that stays its maker's. Unless the texture is refused, {@code onRelease} runs once. */
    public static Memory wrap(Device device, Shape shape, long size, int id, Runnable onRelease, Account account) {
        acquire(device, () -> {
            Pixels.check(id, shape);
            return id;
        });
        return Memory.adopt(
                new TextureAllocator(device), new Texture(device, id, shape, size, account, onRelease), account);
    }

    public Device device() {
        return device;
    }

    public int id() {
        return id;
    }

    public Shape shape() {
        return shape;
    }

    public boolean needsUpload() {
        return stale == Stale.TEXTURE;
    }

    public boolean needsDownload() {
        return stale == Stale.BYTES;
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public Storage.View map(MapMode mode) {
        boolean writes = mode.includes(MapMode.WRITE);
        boolean reads = mode.includes(MapMode.READ) || !writes;
        if (mode.includes(MAP_GL)) {
            device.run(() -> {
                if (reads) {
                    refresh();
                }
                // The caller may go on to use the texture in another context.
                GL11C.glFinish();
            });
            return view(Texture::refuseBytes, writes ? Stale.BYTES : Stale.NEITHER, () -> {});
        }
        ensureBytes();
        if (reads && needsDownload()) {
            device.run(this::download);
        }
        Storage.View inner = mapBytes(mode);
        return view(() -> window(inner), writes ? Stale.TEXTURE : Stale.NEITHER, inner::unmap);
    }

    private static MemorySegment refuseBytes() {
        throw new IllegalStateException(
                "a GL mapping gives the texture, through GlMemory.textureId(); map without the GL flag for bytes");
    }

    /** Marks at the end too, since a nested mapping may have made a transfer before the last write. */
    private Storage.View view(Supplier<MemorySegment> segment, Stale outdated, Runnable onUnmap) {
        outdate(outdated);
        return new Storage.View() {
            @Override
            public MemorySegment segment() {
                return segment.get();
            }

            @Override
            public void unmap() {
                onUnmap.run();
                outdate(outdated);
            }
        };
    }

    private void outdate(Stale outdated) {
        if (outdated != Stale.NEITHER) {
            stale = outdated;
        }
    }

    /** On the GL thread: brings the texture up to date. */
    void refresh() {
        if (needsUpload()) {
            withBytes(MapMode.READ, segment -> upload(segment, shape.stride()));
            stale = Stale.NEITHER;
        }
    }

    /** On the GL thread: every texel has been replaced. */
    void drawn() {
        stale = Stale.BYTES;
    }

    private void download() {
        if (needsDownload()) {
            withBytes(MapMode.READ_WRITE, segment -> readInto(segment, shape.stride()));
            stale = Stale.NEITHER;
        }
    }

    /** Replaces the texels straight from bytes that the caller has mapped. */
    public void upload(MemorySegment source, int stride) {
        Shape layout = shape.withStride(stride);
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment used = source.asSlice(0, layout.extent());
            long address =
                    (used.isNative() ? used : arena.allocate(used.byteSize()).copyFrom(used)).address();
            device.run(() -> Pixels.write(id, layout, 0, address));
        }
        device.uploads.incrementAndGet();
        drawn();
    }

    /** Reads the texels straight into bytes that the caller has mapped for writing. The texture is up to date. */
    public void readInto(MemorySegment target, int stride) {
        Shape layout = shape.withStride(stride);
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment used = target.asSlice(0, layout.extent());
            MemorySegment direct = used.isNative() ? used : arena.allocate(used.byteSize());
            long address = direct.address();
            device.run(() -> Pixels.read(device, id, layout, 0, address));
            if (!used.isNative()) {
                used.copyFrom(direct);
            }
        }
        device.downloads.incrementAndGet();
    }

    /** Copies to a texture of the same width and height; channels that this one lacks become 0, and alpha 1. */
    public void copyTexelsTo(Texture target) {
        if (shape.width() != target.shape.width() || shape.height() != target.shape.height()) {
            throw new IllegalArgumentException("cannot copy " + this + " to " + target + " texel by texel");
        }
        copy(target, () -> Pixels.copyTexels(device, id, target.id, shape));
    }

    /** Copies to a texture of as many bytes, row padding aside. */
    public void copyBytesTo(Texture target) {
        if ((long) shape.rowBytes() * shape.height() != (long) target.shape.rowBytes() * target.shape.height()) {
            throw new IllegalArgumentException(
                    "cannot copy " + this + " to " + target + ": their bytes differ in number");
        }
        copy(target, () -> Pixels.copyBytes(device, id, shape, target.id, target.shape));
    }

    private void copy(Texture target, Runnable move) {
        if (!device.equals(target.device) || id == target.id) {
            throw new IllegalArgumentException("a copy needs another texture of the same GL context");
        }
        device.run(() -> {
            refresh();
            move.run();
            target.drawn();
        });
    }

    /** Allocates with no lock held and off the GL thread, since it may wait for the memory budget. */
    private void ensureBytes() {
        if (bytes.get() == null) {
            Memory made = Allocators.system().allocate(Math.max(size, shape.size()), AllocationParams.DEFAULT, account);
            if (!bytes.compareAndSet(null, made)) {
                made.close();
            }
        }
    }

    /** Through the storage: the outer memory has applied the rules of nesting already. */
    private Storage.View mapBytes(MapMode mode) {
        return Objects.requireNonNull(bytes.get())
                .storage(Storage.class)
                .orElseThrow()
                .map(mode);
    }

    private MemorySegment window(Storage.View view) {
        Memory memory = Objects.requireNonNull(bytes.get());
        return view.segment().asSlice(memory.offset(), memory.size());
    }

    private void withBytes(MapMode mode, Consumer<MemorySegment> action) {
        Storage.View view = mapBytes(mode);
        try {
            action.accept(window(view));
        } finally {
            view.unmap();
        }
    }

    @Override
    public void free() {
        try (Memory _ = bytes.getAndSet(null)) {
            onFree.run();
        } finally {
            device.release();
        }
    }

    @Override
    public String toString() {
        return "a " + shape.width() + "x" + shape.height() + " texture of " + shape.channels() + "-byte texels";
    }
}
