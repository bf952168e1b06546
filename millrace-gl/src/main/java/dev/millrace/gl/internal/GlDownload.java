package dev.millrace.gl.internal;

import dev.millrace.caps.Caps;
import dev.millrace.gl.internal.driver.Texture;
import dev.millrace.gl.internal.driver.VideoTextures;
import dev.millrace.graph.Pad;
import dev.millrace.graph.SinkPad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.MapMode;
import dev.millrace.query.Allocation;
import dev.millrace.query.AllocationQuery;
import dev.millrace.video.VideoFrame;
import java.util.List;
import java.util.Optional;

/**
 * Brings frames from textures back to system memory. Frames that are there already pass through, as do textures when
 * what follows takes nothing else.
 *
 * <pre>videotestsrc ! glupload ! glcolorconvert ! gldownload ! video/x-raw,format=NV12 ! filesink location=out.yuv</pre>
 */
final class GlDownload extends GlElement {
    private volatile boolean downloads;

    GlDownload() {
        super(GlCaps.ALL.append(GlCaps.SYSTEM), GlCaps.SYSTEM.append(GlCaps.ALL));
    }

    @Override
    protected Optional<Caps> translateCaps(Pad from, Caps caps) {
        return Optional.of(
                (from instanceof SinkPad ? GlCaps.inSystemMemory(caps) : GlCaps.onTextures(caps)).merge(caps));
    }

    @Override
    protected Caps fixate(Caps input, Caps possible) {
        Caps downloaded = GlCaps.inSystemMemory(input).intersect(possible);
        return downloaded.isEmpty() ? super.fixate(input, possible) : downloaded;
    }

    @Override
    protected long configure(Caps input, Caps output) {
        super.configure(input, output);
        downloads = GlCaps.isOnTextures(input) && !GlCaps.isOnTextures(output);
        setPassthrough(!downloads);
        return downloads ? output().size() : 0;
    }

    @Override
    protected Allocation proposeAllocation(AllocationQuery query) {
        return downloads ? offer(query) : super.proposeAllocation(query);
    }

    @Override
    protected Buffer transform(Buffer input) {
        List<Texture> textures = VideoTextures.of(input, input(), device());
        try (Buffer output = acquire(input);
                VideoFrame target = VideoFrame.map(output, output(), MapMode.WRITE)) {
            if (!textures.isEmpty() && textures.stream().allMatch(Texture::needsDownload)) {
                for (int plane = 0; plane < textures.size(); plane++) {
                    textures.get(plane).readInto(target.plane(plane), target.stride(plane));
                }
            } else {
                try (VideoFrame source = VideoFrame.read(input, input())) {
                    source.copyTo(target);
                }
            }
            return output.retain();
        }
    }
}
