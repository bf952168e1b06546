package dev.millrace.gl.internal.driver;

import dev.millrace.memory.Account;
import dev.millrace.memory.AllocationParams;
import dev.millrace.memory.Allocator;
import dev.millrace.memory.Storage;

/**
 * The allocator of GL memory. Asked for plain bytes, it lays them out in rows of a one-channel texture.
 *
 * @param device where the textures are made
 */
public record TextureAllocator(Device device) implements Allocator {
    public static final String TYPE = "GLMemory";

    private static final int ROW = 8192;

    @Override
    public String type() {
        return TYPE;
    }

    @Override
    public Storage newStorage(long size, long alignment) {
        if (alignment > AllocationParams.DEFAULT.alignment()) {
            throw new IllegalArgumentException("GL memory is aligned to at most 64 bytes, not " + alignment);
        }
        int width = Math.clamp(size, 1, ROW);
        int height = Math.clamp(Math.ceilDiv(size, ROW), 1, Integer.MAX_VALUE);
        return Texture.create(device, new Shape(1, width, height, width), size, Account.current());
    }
}
