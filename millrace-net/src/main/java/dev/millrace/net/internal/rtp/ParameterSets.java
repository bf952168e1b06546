package dev.millrace.net.internal.rtp;

import dev.millrace.graph.PipelineException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The latest H.264 sequence and picture parameter sets, one for each identifier. Used on one thread. */
final class ParameterSets {
    private static final int LARGEST = 8192;
    private static final int FIRST_PICTURE_SET = 32;

    // Sequence sets come first.
    private final NavigableMap<Integer, byte[]> sets = new TreeMap<>();

    boolean isComplete() {
        return !sets.isEmpty() && sets.firstKey() < FIRST_PICTURE_SET && sets.lastKey() >= FIRST_PICTURE_SET;
    }

    List<byte[]> all() {
        return List.copyOf(sets.values());
    }

    void clear() {
        sets.clear();
    }

    /** Keeps the unit if it is a plausible parameter set, and says whether that changed anything. */
    boolean add(MemorySegment unit) {
        if (unit.byteSize() < 2 || unit.byteSize() > LARGEST || !Nal.isParameterSet(Nal.type(unit))) {
            return false;
        }
        byte[] bytes = unit.toArray(ValueLayout.JAVA_BYTE);
        boolean sequence = Nal.type(unit) == Nal.SPS;
        int id = identifier(bytes, sequence ? 4 : 1);
        if (id < 0 || id >= (sequence ? FIRST_PICTURE_SET : 256)) {
            return false;
        }
        return !Arrays.equals(sets.put(sequence ? id : FIRST_PICTURE_SET + id, bytes), bytes);
    }

    /** The Exp-Golomb number that starts at a byte, or -1. */
    private static int identifier(byte[] bytes, int at) {
        if (at >= bytes.length) {
            return -1;
        }
        int bits = ByteBuffer.wrap(Arrays.copyOfRange(bytes, at, at + 4)).getInt();
        int zeros = Integer.numberOfLeadingZeros(bits);
        return zeros > 8 ? -1 : (bits >>> (31 - 2 * zeros)) - 1;
    }

    /** Adds the sets of a {@code sprop-parameter-sets} value (RFC 6184, section 8.1). */
    void addText(String text) {
        for (String part : text.split(",", -1)) {
            try {
                add(MemorySegment.ofArray(Base64.getDecoder().decode(part.replaceAll("[\\\\\"=\\s]", ""))));
            } catch (IllegalArgumentException e) {
                throw new PipelineException(
                        "sprop-parameter-sets is not Base64; copy it whole from the sender's caps", e);
            }
        }
    }

    String toText() {
        return sets.values().stream().map(Base64.getEncoder()::encodeToString).collect(Collectors.joining(","));
    }

    /** Profile, constraints and level in hexadecimal. The sets must be complete. */
    String profileLevelId() {
        return HexFormat.of().formatHex(sets.firstEntry().getValue(), 1, 4);
    }

    /** Adds the sets of an AVC configuration record, and gives the size of its length fields. */
    int addRecord(byte[] record) {
        try {
            ByteBuffer in = ByteBuffer.wrap(record).position(4);
            int lengthSize = (in.get() & 3) + 1;
            for (int countMask : new int[] {0x1f, 0xff}) {
                for (int left = in.get() & countMask; left > 0; left--) {
                    byte[] set = new byte[in.getChar()];
                    in.get(set);
                    add(MemorySegment.ofArray(set));
                }
            }
            return lengthSize;
        } catch (BufferUnderflowException | IllegalArgumentException e) {
            throw new PipelineException(
                    "the H.264 codec_data is missing or cut short; put h264parse before the payloader", e);
        }
    }

    /** An AVC configuration record with four-byte lengths. The sets must be complete. */
    byte[] toRecord() {
        List<byte[]> sequence =
                sets.headMap(FIRST_PICTURE_SET).values().stream().limit(31).toList();
        List<byte[]> picture =
                sets.tailMap(FIRST_PICTURE_SET).values().stream().limit(255).toList();
        ByteBuffer out = ByteBuffer.allocate(
                7 + sets.values().stream().mapToInt(set -> 2 + set.length).sum());
        out.put((byte) 1).put(sequence.getFirst(), 1, 3).put((byte) 0xff).put((byte) (0xe0 | sequence.size()));
        sequence.forEach(set -> out.putShort((short) set.length).put(set));
        out.put((byte) picture.size());
        picture.forEach(set -> out.putShort((short) set.length).put(set));
        return Arrays.copyOf(out.array(), out.position());
    }
}
