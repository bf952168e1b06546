package dev.millrace.video.internal.convert.kernel;

import static dev.millrace.video.internal.convert.kernel.Species.FLOATS;
import static dev.millrace.video.internal.convert.kernel.Species.INTS;
import static dev.millrace.video.internal.convert.kernel.Species.LANES;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;

/** The vector kernels that filter along a row, under the rules of {@link VectorKernels}. */
abstract class VectorFilterKernels implements RowKernels {
    @Override
    public void prepare(Taps taps) {
        taps.arrange(LANES);
    }

    @Override
    public void filter2(float[] in, Taps taps, float[] out) {
        for (BlockRun run = taps.arranged(); run != null; run = run.next) {
            IntVector tap0 = IntVector.fromArray(INTS, run.indexes, 0);
            IntVector tap1 = tap0.add(1);
            FloatVector w0 = FloatVector.fromArray(FLOATS, run.weights, 0);
            FloatVector w1 = FloatVector.fromArray(FLOATS, run.weights, LANES);
            for (int to = run.output, first = run.input; to < run.end; to += run.outputStep, first += run.inputStep) {
                IntVector low = FloatVector.fromArray(FLOATS, in, first).reinterpretAsInts();
                IntVector high =
                        FloatVector.fromArray(FLOATS, in, first + LANES).reinterpretAsInts();
                tap0.selectFrom(low, high)
                        .reinterpretAsFloats()
                        .mul(w0)
                        .add(tap1.selectFrom(low, high).reinterpretAsFloats().mul(w1))
                        .intoArray(out, to);
            }
        }
    }

    @Override
    public void filter3(float[] in, Taps taps, float[] out) {
        for (BlockRun run = taps.arranged(); run != null; run = run.next) {
            IntVector tap0 = IntVector.fromArray(INTS, run.indexes, 0);
            IntVector tap1 = tap0.add(1);
            IntVector tap2 = tap0.add(2);
            FloatVector w0 = FloatVector.fromArray(FLOATS, run.weights, 0);
            FloatVector w1 = FloatVector.fromArray(FLOATS, run.weights, LANES);
            FloatVector w2 = FloatVector.fromArray(FLOATS, run.weights, 2 * LANES);
            for (int to = run.output, first = run.input; to < run.end; to += run.outputStep, first += run.inputStep) {
                IntVector low = FloatVector.fromArray(FLOATS, in, first).reinterpretAsInts();
                IntVector high =
                        FloatVector.fromArray(FLOATS, in, first + LANES).reinterpretAsInts();
                tap0.selectFrom(low, high)
                        .reinterpretAsFloats()
                        .mul(w0)
                        .add(tap1.selectFrom(low, high).reinterpretAsFloats().mul(w1))
                        .add(tap2.selectFrom(low, high).reinterpretAsFloats().mul(w2))
                        .intoArray(out, to);
            }
        }
    }

    @Override
    public void filter4(float[] in, Taps taps, float[] out) {
        for (BlockRun run = taps.arranged(); run != null; run = run.next) {
            IntVector tap0 = IntVector.fromArray(INTS, run.indexes, 0);
            IntVector tap1 = tap0.add(1);
            IntVector tap2 = tap0.add(2);
            IntVector tap3 = tap0.add(3);
            FloatVector w0 = FloatVector.fromArray(FLOATS, run.weights, 0);
            FloatVector w1 = FloatVector.fromArray(FLOATS, run.weights, LANES);
            FloatVector w2 = FloatVector.fromArray(FLOATS, run.weights, 2 * LANES);
            FloatVector w3 = FloatVector.fromArray(FLOATS, run.weights, 3 * LANES);
            for (int to = run.output, first = run.input; to < run.end; to += run.outputStep, first += run.inputStep) {
                IntVector low = FloatVector.fromArray(FLOATS, in, first).reinterpretAsInts();
                IntVector high =
                        FloatVector.fromArray(FLOATS, in, first + LANES).reinterpretAsInts();
                tap0.selectFrom(low, high)
                        .reinterpretAsFloats()
                        .mul(w0)
                        .add(tap1.selectFrom(low, high).reinterpretAsFloats().mul(w1))
                        .add(tap2.selectFrom(low, high).reinterpretAsFloats().mul(w2))
                        .add(tap3.selectFrom(low, high).reinterpretAsFloats().mul(w3))
                        .intoArray(out, to);
            }
        }
    }

    @Override
    public void filter6(float[] in, Taps taps, float[] out) {
        for (BlockRun run = taps.arranged(); run != null; run = run.next) {
            IntVector tap0 = IntVector.fromArray(INTS, run.indexes, 0);
            IntVector tap1 = tap0.add(1);
            IntVector tap2 = tap0.add(2);
            FloatVector w0 = FloatVector.fromArray(FLOATS, run.weights, 0);
            FloatVector w1 = FloatVector.fromArray(FLOATS, run.weights, LANES);
            FloatVector w2 = FloatVector.fromArray(FLOATS, run.weights, 2 * LANES);
            FloatVector w3 = FloatVector.fromArray(FLOATS, run.weights, 3 * LANES);
            FloatVector w4 = FloatVector.fromArray(FLOATS, run.weights, 4 * LANES);
            FloatVector w5 = FloatVector.fromArray(FLOATS, run.weights, 5 * LANES);
            for (int to = run.output, first = run.input; to < run.end; to += run.outputStep, first += run.inputStep) {
                IntVector low = FloatVector.fromArray(FLOATS, in, first).reinterpretAsInts();
                IntVector high =
                        FloatVector.fromArray(FLOATS, in, first + LANES).reinterpretAsInts();
                IntVector laterLow =
                        FloatVector.fromArray(FLOATS, in, first + 3).reinterpretAsInts();
                IntVector laterHigh =
                        FloatVector.fromArray(FLOATS, in, first + 3 + LANES).reinterpretAsInts();
                tap0.selectFrom(low, high)
                        .reinterpretAsFloats()
                        .mul(w0)
                        .add(tap1.selectFrom(low, high).reinterpretAsFloats().mul(w1))
                        .add(tap2.selectFrom(low, high).reinterpretAsFloats().mul(w2))
                        .add(tap0.selectFrom(laterLow, laterHigh)
                                .reinterpretAsFloats()
                                .mul(w3))
                        .add(tap1.selectFrom(laterLow, laterHigh)
                                .reinterpretAsFloats()
                                .mul(w4))
                        .add(tap2.selectFrom(laterLow, laterHigh)
                                .reinterpretAsFloats()
                                .mul(w5))
                        .intoArray(out, to);
            }
        }
    }

    @Override
    public void filter(float[] in, Taps taps, float[] out) {
        for (BlockRun run = taps.arranged(); run != null; run = run.next) {
            IntVector tap0 = IntVector.fromArray(INTS, run.indexes, 0);
            IntVector tap1 = tap0.add(1);
            IntVector tap2 = tap0.add(2);
            IntVector tap3 = tap0.add(3);
            for (int to = run.output, first = run.input; to < run.end; to += run.outputStep, first += run.inputStep) {
                // The sum goes through memory, as the compiler may box a vector that is carried round a loop.
                FloatVector.zero(FLOATS).intoArray(out, to);
                for (int tap = 0; tap < run.weights.length / LANES; tap += 4) {
                    IntVector low =
                            FloatVector.fromArray(FLOATS, in, first + tap).reinterpretAsInts();
                    IntVector high = FloatVector.fromArray(FLOATS, in, first + tap + LANES)
                            .reinterpretAsInts();
                    FloatVector.fromArray(FLOATS, out, to)
                            .add(tap0.selectFrom(low, high)
                                    .reinterpretAsFloats()
                                    .mul(FloatVector.fromArray(FLOATS, run.weights, tap * LANES)))
                            .add(tap1.selectFrom(low, high)
                                    .reinterpretAsFloats()
                                    .mul(FloatVector.fromArray(FLOATS, run.weights, tap * LANES + LANES)))
                            .add(tap2.selectFrom(low, high)
                                    .reinterpretAsFloats()
                                    .mul(FloatVector.fromArray(FLOATS, run.weights, tap * LANES + 2 * LANES)))
                            .add(tap3.selectFrom(low, high)
                                    .reinterpretAsFloats()
                                    .mul(FloatVector.fromArray(FLOATS, run.weights, tap * LANES + 3 * LANES)))
                            .intoArray(out, to);
                }
            }
        }
    }
}
