package dev.millrace.video.internal.convert.kernel;

import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The vectors in use: the processor's widest, unless the property {@code dev.millrace.video.vectorBits} says otherwise. */
final class Species {
    static final int BITS = Integer.getInteger(
            "dev.millrace.video.vectorBits",
            Math.clamp(VectorShape.preferredShape().vectorBitSize(), 128, 512));
    static final int LANES = BITS / Float.SIZE;
    static final VectorSpecies<Float> FLOATS = VectorShape.forBitSize(BITS).withLanes(float.class);
    static final VectorSpecies<Integer> INTS = FLOATS.withLanes(int.class);
    static final VectorSpecies<Byte> BYTES = FLOATS.withLanes(byte.class);
    // As many lanes as FLOATS, where so short a vector exists.
    static final VectorSpecies<Byte> FEW_BYTES =
            VectorShape.forBitSize(Math.max(64, BITS / 4)).withLanes(byte.class);
    static final VectorSpecies<Short> FEW_WORDS =
            VectorShape.forBitSize(BITS / 2).withLanes(short.class);
    static final VectorSpecies<Byte> FEW_WORDS_AS_BYTES = FEW_WORDS.withLanes(byte.class);

    private Species() {}
}
