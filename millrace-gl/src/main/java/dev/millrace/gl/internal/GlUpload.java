package dev.millrace.gl.internal;

import dev.millrace.caps.Caps;
import dev.millrace.gl.internal.driver.VideoTextures;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.SinkPad;
import dev.millrace.memory.Buffer;
import dev.millrace.query.Allocation;
import dev.millrace.query.AllocationQuery;
import java.util.Optional;

/**
 * Puts frames into textures, one for each plane. Frames that are in GL memory already pass through.
 *
 * <pre>videotestsrc ! glupload ! glcolorconvert ! glvideoflip video-direction=180 ! gldownload ! autovideosink</pre>
 */
final class GlUpload extends GlElement {
    private volatile boolean uploads;

    GlUpload() {
        super(GlCaps.ALL.append(GlCaps.SYSTEM), GlCaps.ALL);
    }

    @Override
    protected Optional<Caps> translateCaps(Pad from, Caps caps) {
        return Optional.of(from instanceof SinkPad ? GlCaps.onTextures(caps) : caps.merge(GlCaps.inSystemMemory(caps)));
    }

    @Override
    protected long configure(Caps input, Caps output) {
        uploads = !GlCaps.isOnTextures(input);
        setPassthrough(!uploads);
        return super.configure(input, output);
    }

    @Override
    protected Allocation proposeAllocation(AllocationQuery query) {
        return uploads ? offer(query) : super.proposeAllocation(query);
    }

    @Override
    protected Buffer transform(Buffer input) {
        if (!VideoTextures.of(input, input(), device()).isEmpty()) {
            return input;
        }
        try (Buffer output = acquireTextures(input)) {
            upload(input, output);
            return output.retain();
        }
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        if (uploads) {
            planTextures(plan);
        }
    }
}
