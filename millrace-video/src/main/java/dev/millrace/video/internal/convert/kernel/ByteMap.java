package dev.millrace.video.internal.convert.kernel;

/** Says for each byte of a group in the output which byte of a group in the input it is. Immutable. */
public final class ByteMap {
    /** An output byte with no source. */
    public static final int NONE = -1;

    private static final int WIDEST_VECTOR = 64;

    final int inputStep;
    final int outputStep;
    final int[] sources;
    /** The map repeated over a vector, and 255 in each of its lanes that has no source. */
    final byte[] lanes = new byte[WIDEST_VECTOR];

    final byte[] gaps = new byte[WIDEST_VECTOR];

    /** Groups are {@code inputStep} bytes apart in the input and {@code sources.length} in the output. */
    public ByteMap(int inputStep, int... sources) {
        this.inputStep = inputStep;
        this.outputStep = sources.length;
        this.sources = sources.clone();
        for (int lane = 0; lane < WIDEST_VECTOR; lane++) {
            int source = sources[lane % outputStep];
            lanes[lane] = (byte) (lane / outputStep * inputStep + source);
            gaps[lane] = (byte) (source == NONE ? 0xFF : 0);
        }
    }

    /** Moves samples of {@code size} bytes from one spacing to another. */
    public static ByteMap respace(int size, int inputStep, int outputStep) {
        int[] sources = new int[outputStep];
        for (int i = 0; i < outputStep; i++) {
            sources[i] = i < size ? i : NONE;
        }
        return new ByteMap(inputStep, sources);
    }
}
