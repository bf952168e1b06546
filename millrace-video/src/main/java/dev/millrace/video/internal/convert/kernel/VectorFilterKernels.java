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
            IntVector lanes = IntVector.fromArray(INTS, run.indexes, 0);
            FloatVector w0 = FloatVector.fromArray(FLOATS, run.weights, 0);
            FloatVector w1 = FloatVector.fromArray(FLOATS, run.weights, LANES);
            for (int to = run.output, first = run.input; to < run.end; to += run.outputStep, first += run.inputStep) {
                lanes.selectFrom(FloatVector.fromArray(FLOATS, in, first).reinterpretAsInts())
                        .reinterpretAsFloats()
                        .mul(w0)
                        .add(lanes.selectFrom(FloatVector.fromArray(FLOATS, in, first + 1)
                                        .reinterpretAsInts())
                                .reinterpretAsFloats()
                                .mul(w1))
                        .intoArray(out, to);
            }
        }
    }

    @Override
    public void filter3(float[] in, Taps taps, float[] out) {
        for (BlockRun run = taps.arranged(); run != null; run = run.next) {
            IntVector lanes = IntVector.fromArray(INTS, run.indexes, 0);
            FloatVector w0 = FloatVector.fromArray(FLOATS, run.weights, 0);
            FloatVector w1 = FloatVector.fromArray(FLOATS, run.weights, LANES);
            FloatVector w2 = FloatVector.fromArray(FLOATS, run.weights, 2 * LANES);
            for (int to = run.output, first = run.input; to < run.end; to += run.outputStep, first += run.inputStep) {
                lanes.selectFrom(FloatVector.fromArray(FLOATS, in, first).reinterpretAsInts())
                        .reinterpretAsFloats()
                        .mul(w0)
                        .add(lanes.selectFrom(FloatVector.fromArray(FLOATS, in, first + 1)
                                        .reinterpretAsInts())
                                .reinterpretAsFloats()
                                .mul(w1))
                        .add(lanes.selectFrom(FloatVector.fromArray(FLOATS, in, first + 2)
                                        .reinterpretAsInts())
                                .reinterpretAsFloats()
                                .mul(w2))
                        .intoArray(out, to);
            }
        }
    }

    @Override
    public void filter4(float[] in, Taps taps, float[] out) {
        for (BlockRun run = taps.arranged(); run != null; run = run.next) {
            IntVector lanes = IntVector.fromArray(INTS, run.indexes, 0);
            FloatVector w0 = FloatVector.fromArray(FLOATS, run.weights, 0);
            FloatVector w1 = FloatVector.fromArray(FLOATS, run.weights, LANES);
            FloatVector w2 = FloatVector.fromArray(FLOATS, run.weights, 2 * LANES);
            FloatVector w3 = FloatVector.fromArray(FLOATS, run.weights, 3 * LANES);
            for (int to = run.output, first = run.input; to < run.end; to += run.outputStep, first += run.inputStep) {
                lanes.selectFrom(FloatVector.fromArray(FLOATS, in, first).reinterpretAsInts())
                        .reinterpretAsFloats()
                        .mul(w0)
                        .add(lanes.selectFrom(FloatVector.fromArray(FLOATS, in, first + 1)
                                        .reinterpretAsInts())
                                .reinterpretAsFloats()
                                .mul(w1))
                        .add(lanes.selectFrom(FloatVector.fromArray(FLOATS, in, first + 2)
                                        .reinterpretAsInts())
                                .reinterpretAsFloats()
                                .mul(w2))
                        .add(lanes.selectFrom(FloatVector.fromArray(FLOATS, in, first + 3)
                                        .reinterpretAsInts())
                                .reinterpretAsFloats()
                                .mul(w3))
                        .intoArray(out, to);
            }
        }
    }

    @Override
    public void filter6(float[] in, Taps taps, float[] out) {
        for (BlockRun run = taps.arranged(); run != null; run = run.next) {
            IntVector lanes = IntVector.fromArray(INTS, run.indexes, 0);
            FloatVector w0 = FloatVector.fromArray(FLOATS, run.weights, 0);
            FloatVector w1 = FloatVector.fromArray(FLOATS, run.weights, LANES);
            FloatVector w2 = FloatVector.fromArray(FLOATS, run.weights, 2 * LANES);
            FloatVector w3 = FloatVector.fromArray(FLOATS, run.weights, 3 * LANES);
            FloatVector w4 = FloatVector.fromArray(FLOATS, run.weights, 4 * LANES);
            FloatVector w5 = FloatVector.fromArray(FLOATS, run.weights, 5 * LANES);
            for (int to = run.output, first = run.input; to < run.end; to += run.outputStep, first += run.inputStep) {
                lanes.selectFrom(FloatVector.fromArray(FLOATS, in, first).reinterpretAsInts())
                        .reinterpretAsFloats()
                        .mul(w0)
                        .add(lanes.selectFrom(FloatVector.fromArray(FLOATS, in, first + 1)
                                        .reinterpretAsInts())
                                .reinterpretAsFloats()
                                .mul(w1))
                        .add(lanes.selectFrom(FloatVector.fromArray(FLOATS, in, first + 2)
                                        .reinterpretAsInts())
                                .reinterpretAsFloats()
                                .mul(w2))
                        .add(lanes.selectFrom(FloatVector.fromArray(FLOATS, in, first + 3)
                                        .reinterpretAsInts())
                                .reinterpretAsFloats()
                                .mul(w3))
                        .add(lanes.selectFrom(FloatVector.fromArray(FLOATS, in, first + 4)
                                        .reinterpretAsInts())
                                .reinterpretAsFloats()
                                .mul(w4))
                        .add(lanes.selectFrom(FloatVector.fromArray(FLOATS, in, first + 5)
                                        .reinterpretAsInts())
                                .reinterpretAsFloats()
                                .mul(w5))
                        .intoArray(out, to);
            }
        }
    }

    @Override
    public void filter(float[] in, Taps taps, float[] out) {
        for (BlockRun run = taps.arranged(); run != null; run = run.next) {
            IntVector lanes = IntVector.fromArray(INTS, run.indexes, 0);
            for (int to = run.output, first = run.input; to < run.end; to += run.outputStep, first += run.inputStep) {
                // The sum goes through memory, as the compiler may box a vector that is carried round a loop.
                FloatVector.zero(FLOATS).intoArray(out, to);
                for (int tap = 0; tap < run.weights.length / LANES; tap += 4) {
                    FloatVector.fromArray(FLOATS, out, to)
                            .add(lanes.selectFrom(FloatVector.fromArray(FLOATS, in, first + tap)
                                            .reinterpretAsInts())
                                    .reinterpretAsFloats()
                                    .mul(FloatVector.fromArray(FLOATS, run.weights, tap * LANES)))
                            .add(lanes.selectFrom(FloatVector.fromArray(FLOATS, in, first + tap + 1)
                                            .reinterpretAsInts())
                                    .reinterpretAsFloats()
                                    .mul(FloatVector.fromArray(FLOATS, run.weights, tap * LANES + LANES)))
                            .add(lanes.selectFrom(FloatVector.fromArray(FLOATS, in, first + tap + 2)
                                            .reinterpretAsInts())
                                    .reinterpretAsFloats()
                                    .mul(FloatVector.fromArray(FLOATS, run.weights, tap * LANES + 2 * LANES)))
                            .add(lanes.selectFrom(FloatVector.fromArray(FLOATS, in, first + tap + 3)
                                            .reinterpretAsInts())
                                    .reinterpretAsFloats()
                                    .mul(FloatVector.fromArray(FLOATS, run.weights, tap * LANES + 3 * LANES)))
                            .intoArray(out, to);
                }
            }
        }
    }
}
