package dev.millrace.ffmpeg.internal.bitstream;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/** The newest parameter sets of an H.264 or H.265 stream, and the configuration record of ISO 14496-15 that holds them. */
final class ParameterSets {
    private static final int H264_SPS = 7;
    private static final int H264_PPS = 8;
    private static final int H264_DELIMITER = 9;
    private static final int H265_VPS = 32;
    private static final int H265_SPS = 33;
    private static final int H265_PPS = 34;
    private static final int H265_DELIMITER = 35;
    private static final int H265_RECORD_HEADER = 23;
    private static final int H265_PROFILE_BYTES = 12;
    private static final Set<Integer> H264_PLAIN_PROFILES = Set.of(66, 77, 88);

    private final boolean h265;

    /** By type and then id, which is the order that a decoder needs. */
    private final NavigableMap<Integer, byte[]> sets = new TreeMap<>();

    private record Sequence(int id, int chromaFormat, int lumaExtraBits, int chromaExtraBits) {}

    ParameterSets(boolean h265) {
        this.h265 = h265;
    }

    private int type(byte[] unit) {
        return h265 ? unit[0] >> 1 & 0x3f : unit[0] & 0x1f;
    }

    boolean isSet(byte[] unit) {
        int type = type(unit);
        return h265 ? type >= H265_VPS && type <= H265_PPS : type == H264_SPS || type == H264_PPS;
    }

    boolean isSequenceSet(byte[] unit) {
        return type(unit) == (h265 ? H265_SPS : H264_SPS);
    }

    boolean isDelimiter(byte[] unit) {
        return type(unit) == (h265 ? H265_DELIMITER : H264_DELIMITER);
    }

    /** Keeps a set, and says whether it is news. */
    boolean add(byte[] unit) {
        int id = isSequenceSet(unit)
                ? sequence(unit).id()
                : type(unit) == H265_VPS ? new Bits(unit, 2).read(4) : new Bits(unit, h265 ? 2 : 1).readGolomb();
        return !Arrays.equals(sets.put(type(unit) << 8 | (id & 0xff), unit), unit);
    }

    List<byte[]> all() {
        return List.copyOf(sets.values());
    }

    boolean isComplete() {
        return !ofType(h265 ? H265_SPS : H264_SPS).isEmpty()
                && !ofType(h265 ? H265_PPS : H264_PPS).isEmpty();
    }

    private List<byte[]> ofType(int type) {
        return List.copyOf(sets.subMap(type << 8, (type + 1) << 8).values());
    }

    /** The size of the length prefixes that a record announces. */
    int lengthSize(byte[] record) {
        int at = h265 ? H265_RECORD_HEADER - 2 : 4;
        return record.length > at ? (record[at] & 3) + 1 : 4;
    }

    /** The sets in a record, as far as it is whole. */
    List<byte[]> read(byte[] record) {
        List<byte[]> units = new ArrayList<>();
        int at = h265 ? H265_RECORD_HEADER : 5;
        int groups = h265 ? new Bits(record, at - 1).read(8) : 2;
        for (int group = 0; group < groups; group++) {
            int count = h265
                    ? new Bits(record, at + 1).read(16)
                    : new Bits(record, at).read(8) & (group == 0 ? 0x1f : 0xff);
            at += h265 ? 3 : 1;
            for (int i = 0; i < count; i++) {
                int size = new Bits(record, at).read(16);
                at += 2 + size;
                if (size == 0 || at > record.length) {
                    return units;
                }
                units.add(Arrays.copyOfRange(record, at - size, at));
            }
        }
        return units;
    }

    /** The record of a {@linkplain #isComplete complete} collection. */
    byte[] toRecord(int lengthSize) {
        ByteArrayOutputStream record = new ByteArrayOutputStream();
        byte[] first = ofType(h265 ? H265_SPS : H264_SPS).getFirst();
        byte[] plain = Arrays.copyOf(NalUnits.unescape(first), 3 + H265_PROFILE_BYTES);
        Sequence sequence = sequence(first);
        byte[] depths = {
            (byte) (0xfc | sequence.chromaFormat()),
            (byte) (0xf8 | sequence.lumaExtraBits()),
            (byte) (0xf8 | sequence.chromaExtraBits())
        };
        record.write(1);
        if (h265) {
            record.write(plain, 3, H265_PROFILE_BYTES);
            record.writeBytes(new byte[] {(byte) 0xf0, 0, (byte) 0xfc});
            record.writeBytes(depths);
            int layers = (plain[2] >> 1 & 7) + 1;
            record.writeBytes(new byte[] {0, 0, (byte) (layers << 3 | (plain[2] & 1) << 2 | (lengthSize - 1)), 3});
            for (int type = H265_VPS; type <= H265_PPS; type++) {
                record.writeBytes(
                        new byte[] {(byte) (0x80 | type), 0, (byte) ofType(type).size()});
                record.writeBytes(NalUnits.join(ofType(type), 2));
            }
            return record.toByteArray();
        }
        record.write(plain, 1, 3);
        record.write(0xfc | (lengthSize - 1));
        record.write(0xe0 | ofType(H264_SPS).size());
        record.writeBytes(NalUnits.join(ofType(H264_SPS), 2));
        record.write(ofType(H264_PPS).size());
        record.writeBytes(NalUnits.join(ofType(H264_PPS), 2));
        if (!H264_PLAIN_PROFILES.contains(plain[1] & 0xff)) {
            record.writeBytes(depths);
            record.write(0);
        }
        return record.toByteArray();
    }

    private Sequence sequence(byte[] unit) {
        byte[] plain = NalUnits.unescape(unit);
        Bits bits = new Bits(plain, h265 ? 2 : 4);
        if (h265) {
            skipProfiles(bits);
        }
        int id = bits.readGolomb();
        if (!h265 && H264_PLAIN_PROFILES.contains(new Bits(plain, 1).read(8))) {
            return new Sequence(id, 1, 0, 0);
        }
        int chromaFormat = bits.readGolomb();
        bits.skip(chromaFormat == 3 ? 1 : 0);
        if (h265) {
            // The size, and the window that may follow it.
            bits.readGolomb();
            bits.readGolomb();
            for (int edges = 4 * bits.read(1); edges > 0; edges--) {
                bits.readGolomb();
            }
        }
        return new Sequence(id, chromaFormat & 3, bits.readGolomb() & 7, bits.readGolomb() & 7);
    }

    private static void skipProfiles(Bits bits) {
        bits.skip(4);
        int subLayers = bits.read(3);
        bits.skip(1 + 8 * H265_PROFILE_BYTES);
        int described = 0;
        for (int i = 0; i < subLayers; i++) {
            described += 88 * bits.read(1) + 8 * bits.read(1);
        }
        bits.skip(described + (subLayers > 0 ? 2 * (8 - subLayers) : 0));
    }
}
