package dev.millrace.elements.internal;

import dev.millrace.memory.Buffer;
import dev.millrace.caps.Caps;
import dev.millrace.time.Format;
import dev.millrace.base.Source;
/** Makes buffers with no meaning: {@code fakesrc num-buffers=5 sizetype=fixed ! fakesink}. */
final class FakeSrc extends Source {
    FakeSrc() {
        super(Caps.ANY, Format.BYTES);
    }

    @Override
    protected Buffer create() {
        return Buffer.empty();
    }
}
