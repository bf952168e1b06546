package dev.millrace.video.internal.fx.paint;

import dev.millrace.graph.Element;
import dev.millrace.memory.AllocationParams;
import dev.millrace.memory.Allocators;
import dev.millrace.memory.Buffer;
import dev.millrace.video.VideoFrame;
import dev.millrace.video.VideoInfo;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A frame that an element keeps for its own use. It is allocated again only to grow. For one thread. */
public final class ScratchFrame implements AutoCloseable {
    private final Element owner;
    private @Nullable Buffer buffer;

    public ScratchFrame(Element owner) {
        this.owner = owner;
    }

    /** Maps it to be written whole. */
    public VideoFrame write(VideoInfo info) {
        if (buffer == null || buffer.size() < info.size()) {
            close();
            buffer =
                    Buffer.of(Allocators.getDefault().allocate(info.size(), AllocationParams.DEFAULT, owner.account()));
        }
        return VideoFrame.write(buffer, info);
    }

    /** Maps what was written last. */
    public VideoFrame read(VideoInfo info) {
        return VideoFrame.read(Objects.requireNonNull(buffer), info);
    }

    /** Frees the bytes; it can be written again. */
    @Override
    public void close() {
        if (buffer != null) {
            buffer.close();
            buffer = null;
        }
    }
}
