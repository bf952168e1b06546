package dev.millrace.contract.docs;

import dev.millrace.base.Transform;
import dev.millrace.caps.Caps;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Mapping;
import dev.millrace.node.Property;
import java.nio.ByteBuffer;
import java.util.function.Supplier;

/** Inverts the chosen bits of every byte: {@code filesrc location=in ! invert mask=15 ! filesink location=out}. */
final class Invert extends Transform {
    private static final Property<Integer> MASK =
            Property.ofInt("mask", 255, "The bits to invert").withRange(0, 255).asControllable();
    private final Supplier<Integer> mask = declare(MASK);

    Invert() {
        super(Caps.ANY, Caps.ANY);
        setInPlace(true);
    }

    @Override
    protected Buffer transform(Buffer buffer) {
        int bits = mask.get();
        try (Mapping mapping = buffer.map(MapMode.READ_WRITE)) {
            ByteBuffer bytes = mapping.segment().asByteBuffer();
            for (int i = 0; i < bytes.limit(); i++) {
                bytes.put(i, (byte) (bytes.get(i) ^ bits));
            }
        }
        return buffer;
    }
}
