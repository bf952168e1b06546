package dev.millrace.gl.internal;

import dev.millrace.caps.Caps;
import dev.millrace.gl.internal.driver.Program;
import dev.millrace.gl.internal.driver.Texture;
import dev.millrace.gl.internal.driver.TexturePool;
import dev.millrace.gl.internal.driver.VideoTextures;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferPool;
import dev.millrace.query.Allocation;
import dev.millrace.query.AllocationQuery;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An element that draws each plane of its output with a shader program. */
abstract class GlFilter extends GlElement {
    private final List<Program> programs = new ArrayList<>();
    private volatile boolean draws;
    private volatile @Nullable BufferPool imports;

    GlFilter(Caps caps) {
        super(caps, caps);
        declare(QOS.withDefault(true));
    }

    /** Whether frames must be drawn for the current caps and properties, rather than passed on. */
    abstract boolean changesFrames();

    /** On the GL thread: the program for a plane of the output. */
    abstract Program compile(int plane);

    /** On the GL thread: readies the program for a frame. */
    void prepare(Program program, long pts, Texture target) {}

    @Override
    protected final long configure(Caps input, Caps output) {
        super.configure(input, output);
        draws = changesFrames();
        setPassthrough(!draws);
        if (draws) {
            device().run(() -> {
                for (int plane = 0; plane < output().format().planes(); plane++) {
                    programs.add(compile(plane));
                }
            });
        }
        return 0;
    }

    @Override
    final void release() {
        super.release();
        if (imports instanceof BufferPool current) {
            imports = null;
            current.close();
        }
        device().run(() -> programs.forEach(Program::close));
        programs.clear();
    }

    @Override
    protected final Allocation proposeAllocation(AllocationQuery query) {
        return draws ? offer(query) : super.proposeAllocation(query);
    }

    @Override
    protected final Buffer transform(Buffer input) {
        try (Buffer source = onOwnTextures(input);
                Buffer output = acquireTextures(input)) {
            List<Texture> from = VideoTextures.of(source, input(), device());
            List<Texture> to = VideoTextures.of(output, output(), device());
            long pts = input.pts();
            device().run(() -> {
                for (int plane = 0; plane < to.size(); plane++) {
                    prepare(programs.get(plane), pts, to.get(plane));
                    programs.get(plane).draw(from, to.get(plane));
                }
            });
            return output.retain();
        }
    }

    /** A frame may be another context's, or have become system memory when someone wrote to a shared one. */
    private Buffer onOwnTextures(Buffer input) {
        if (!VideoTextures.of(input, input(), device()).isEmpty()) {
            return input.retain();
        }
        BufferPool pool = imports;
        if (pool == null) {
            pool = new TexturePool(device(), input());
            pool.activate(account());
            imports = pool;
        }
        try (Buffer copy = pool.acquire()) {
            upload(input, copy);
            return copy.retain();
        }
    }

    @Override
    protected final void planMemory(MemoryPlanner plan) {
        if (draws) {
            planTextures(plan);
        }
        if (imports instanceof BufferPool current) {
            plan.uses(2, current.config().size(), "textures for frames from outside the GL context");
        }
    }
}
