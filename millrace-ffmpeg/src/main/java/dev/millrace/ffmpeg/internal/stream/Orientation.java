package dev.millrace.ffmpeg.internal.stream;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The {@code image-orientation} tag from a display matrix, and back. */
public final class Orientation {
    public static final String TAG = "image-orientation";

    /** The bytes of a matrix: three by three numbers. */
    public static final int MATRIX_SIZE = 36;

    private static final int ONE = 1 << 16;

    /** The matrices' top left two by two numbers, row by row. A flip is horizontal and comes before the rotation. */
    private static final Map<String, List<Integer>> MATRICES = Map.of(
            "rotate-0", List.of(1, 0, 0, 1),
            "rotate-90", List.of(0, 1, -1, 0),
            "rotate-180", List.of(-1, 0, 0, -1),
            "rotate-270", List.of(0, -1, 1, 0),
            "flip-rotate-0", List.of(-1, 0, 0, 1),
            "flip-rotate-90", List.of(0, -1, -1, 0),
            "flip-rotate-180", List.of(1, 0, 0, -1),
            "flip-rotate-270", List.of(0, 1, 1, 0));

    private Orientation() {}

    /** The nearest quarter turn; empty if there is no matrix. */
    public static Optional<String> of(MemorySegment matrix) {
        if (matrix.byteSize() < MATRIX_SIZE) {
            return Optional.empty();
        }
        int[] m = matrix.asSlice(0, MATRIX_SIZE).toArray(ValueLayout.JAVA_INT_UNALIGNED);
        List<Integer> signs = Math.abs((long) m[0]) >= Math.abs((long) m[1])
                ? List.of(Integer.signum(m[0]), 0, 0, Integer.signum(m[4]))
                : List.of(0, Integer.signum(m[1]), Integer.signum(m[3]), 0);
        return MATRICES.entrySet().stream()
                .filter(entry -> entry.getValue().equals(signs))
                .map(Map.Entry::getKey)
                .findFirst();
    }

    /** Empty for an upright picture and for an unknown tag. */
    public static Optional<MemorySegment> matrix(String tag) {
        return Optional.ofNullable(tag.equals("rotate-0") ? null : MATRICES.get(tag))
                .map(m -> MemorySegment.ofArray(
                        new int[] {m.get(0) * ONE, m.get(1) * ONE, 0, m.get(2) * ONE, m.get(3) * ONE, 0, 0, 0, 1 << 30
                        }));
    }
}
