package dev.millrace.ffmpeg.internal.stream;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The {@code image-orientation} tag from a display matrix, and back. */
public final class Orientation {
    public static final String TAG = "image-orientation";

    /** The bytes of a matrix: three by three numbers. */
    private static final int MATRIX_SIZE = 36;

    private static final int ONE = 1 << 16;
    private static final int EXIF = 0x45786966;
    private static final int TIFF_START = 6;
    private static final int EXIF_ENTRY = 12;
    private static final int EXIF_ORIENTATION = 0x112;
    private static final List<String> EXIF_VALUES = List.of(
            "rotate-0",
            "flip-rotate-0",
            "rotate-180",
            "flip-rotate-180",
            "flip-rotate-270",
            "rotate-90",
            "flip-rotate-90",
            "rotate-270");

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

    /** What the payload of a JPEG's APP1 segment says; empty unless it is EXIF with an orientation. */
    public static Optional<String> ofExif(ByteBuffer segment) {
        if (segment.limit() < TIFF_START + 8 || segment.getInt(0) != EXIF) {
            return Optional.empty();
        }
        ByteBuffer tiff = segment.slice(TIFF_START, segment.limit() - TIFF_START);
        tiff.order(tiff.get(0) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        int directory = tiff.getInt(4);
        int entries = directory > 0 && directory < tiff.limit() - 2 ? tiff.getChar(directory) : 0;
        for (int at = directory + 2; entries-- > 0 && at + EXIF_ENTRY <= tiff.limit(); at += EXIF_ENTRY) {
            int value = tiff.getChar(at + 8);
            if (tiff.getChar(at) == EXIF_ORIENTATION && value >= 1 && value <= EXIF_VALUES.size()) {
                return Optional.of(EXIF_VALUES.get(value - 1));
            }
        }
        return Optional.empty();
    }

    /** Empty for an upright picture and for an unknown tag. */
    public static Optional<MemorySegment> matrix(String tag) {
        return Optional.ofNullable(tag.equals("rotate-0") ? null : MATRICES.get(tag))
                .map(m -> MemorySegment.ofArray(
                        new int[] {m.get(0) * ONE, m.get(1) * ONE, 0, m.get(2) * ONE, m.get(3) * ONE, 0, 0, 0, 1 << 30
                        }));
    }
}
