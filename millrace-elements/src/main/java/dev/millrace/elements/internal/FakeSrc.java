package dev.millrace.elements.internal;

import dev.millrace.base.Source;
import dev.millrace.caps.Caps;
import dev.millrace.memory.Buffer;
import dev.millrace.time.Format;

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
