package dev.millrace.gl.internal;

import dev.millrace.base.Transform;
import dev.millrace.caps.Caps;
import dev.millrace.gl.internal.driver.Device;
import dev.millrace.gl.internal.driver.Texture;
import dev.millrace.gl.internal.driver.TextureAllocator;
import dev.millrace.gl.internal.driver.TexturePool;
import dev.millrace.gl.internal.driver.VideoTextures;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.AllocationParams;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferPool;
import dev.millrace.memory.Meta;
import dev.millrace.query.Allocation;
import dev.millrace.query.AllocationQuery;
import dev.millrace.video.VideoFrame;
import dev.millrace.video.VideoInfo;
import dev.millrace.video.VideoMeta;
import dev.millrace.wait.FlushingException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What the GL elements share: the pipeline's GL context, the allocation query, and a pool of textures to write. */
abstract class GlElement extends Transform {
    private @Nullable Device device;
    private volatile @Nullable VideoInfo input;
    private volatile @Nullable VideoInfo output;
    private volatile @Nullable BufferPool pool;
    private volatile boolean staysOnTextures;

    GlElement(Caps sinkCaps, Caps srcCaps) {
        super(sinkCaps, srcCaps);
    }

    @Override
    protected final void start() {
        device = needContext(Device.CONTEXT_TYPE, () -> new Device().toContext())
                .attachment(Device.class)
                .orElseThrow(
                        () -> new PipelineException("its GL context is empty; make one with GlContext.toContext()"))
                .retain();
    }

    @Override
    protected final void stop() {
        try {
            release();
        } finally {
            device().release();
            device = null;
            input = null;
            output = null;
        }
    }

    /** Frees what was made for the caps that are ending. */
    void release() {
        if (pool instanceof BufferPool current) {
            pool = null;
            current.close();
        }
    }

    @Override
    protected long configure(Caps inputCaps, Caps outputCaps) {
        release();
        input = VideoInfo.fromCaps(inputCaps);
        output = VideoInfo.fromCaps(outputCaps);
        return 0;
    }

    final Device device() {
        return Objects.requireNonNull(device);
    }

    final VideoInfo input() {
        return Objects.requireNonNull(input);
    }

    final VideoInfo output() {
        return Objects.requireNonNull(output);
    }

    /** An output frame with the metadata of {@code source}, from downstream's pool if that is of this context. */
    final Buffer acquireTextures(Buffer source) {
        BufferPool current = pool;
        if (current == null) {
            current = choosePool();
            current.activate(account());
            pool = current;
        }
        // After the pool is published, so that a flush either finds it or is seen here.
        current.setFlushing(false);
        if (sinkPad().isFlushing()) {
            throw new FlushingException(this + " is flushing");
        }
        return current.acquire().copyMetadata(source);
    }

    private BufferPool choosePool() {
        TexturePool own = new TexturePool(device(), output());
        Allocation answer = outputPool().allocation();
        staysOnTextures = answer.supports(TextureReader.class) && !answer.supports(Meta.class);
        for (BufferPool offered : answer.pools()) {
            if (offered instanceof TexturePool textures
                    && textures.device().equals(device())
                    && offered.configure(
                            offered.config().withCaps(own.config().caps()).withSize(output().size()))) {
                return offered;
            }
        }
        return own;
    }

    /** Listed in an answer to the allocation query by elements that never map the bytes of a texture. */
    private interface TextureReader extends Meta {}

    /** Fills textures from an input frame that is anywhere else. */
    final void upload(Buffer source, Buffer target) {
        List<Texture> textures = VideoTextures.of(target, input(), device());
        try (VideoFrame frame = VideoFrame.read(source, input())) {
            for (int plane = 0; plane < textures.size(); plane++) {
                textures.get(plane).upload(frame.plane(plane), frame.stride(plane));
            }
        }
    }

    @Override
    protected void unblock() {
        if (pool instanceof BufferPool current) {
            current.setFlushing(true);
        }
    }

    /** The answer of an element that reads the input itself. */
    final Allocation offer(AllocationQuery query) {
        Allocation answer = Allocation.NONE.withMeta(VideoMeta.class);
        return GlCaps.isOnTextures(query.caps())
                ? answer.withMeta(TextureReader.class)
                        .withPool(new TexturePool(device(), VideoInfo.fromCaps(query.caps())))
                        .withAllocator(new TextureAllocator(device()), AllocationParams.DEFAULT)
                : answer;
    }

    /** Declares the textures that {@link #acquireTextures} gives. */
    final void planTextures(MemoryPlanner plan) {
        if (output instanceof VideoInfo info) {
            int least = pool instanceof BufferPool current ? current.config().minBuffers() : 0;
            plan.produces(
                    srcPad(),
                    Math.max(2, least),
                    staysOnTextures ? info.size() : 2 * info.size(),
                    staysOnTextures ? "textures, one held back" : "textures and their bytes, one held back");
        }
    }
}
