package dev.millrace.gl.internal.driver;

import dev.millrace.memory.Account;
import dev.millrace.memory.AllocationParams;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferPool;
import dev.millrace.memory.PoolConfig;
import dev.millrace.video.VideoInfo;

/**
 * A pool of video frames in GL memory. It holds back the buffer released last, so that an upload never waits for a
 * texture that the GPU may still be reading.
 */
public final class TexturePool extends BufferPool {
    private final Device device;

    /** An inactive pool with no limit. */
    public TexturePool(Device device, VideoInfo info) {
        super(PoolConfig.of(info.size())
                .withCaps(info.toCaps().map(fields -> fields.withFeatures(VideoTextures.FEATURES)))
                .withAllocator(new TextureAllocator(device), AllocationParams.DEFAULT));
        this.device = device;
    }

    public Device device() {
        return device;
    }

    @Override
    protected boolean accepts(PoolConfig proposed) {
        try {
            VideoInfo info = VideoInfo.fromCaps(proposed.caps());
            return VideoTextures.FORMATS.contains(info.format()) && proposed.size() <= info.size();
        } catch (IllegalArgumentException e) {
            return false;
        }
    }

    @Override
    protected Buffer allocate(PoolConfig config, Account account) {
        return VideoTextures.allocate(device, VideoInfo.fromCaps(config.caps()), account);
    }

    @Override
    protected int heldBack() {
        return 1;
    }
}
