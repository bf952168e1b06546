package dev.millrace.video.internal.fx.geometry;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;

/**
 * Mirrors and transposes samples of 1, 2 or 4 bytes, eight bytes at a time. A transposition reads {@code words} words
 * from each of as many rows as a word has samples, and writes one word to each row that they become.
 */
final class Words {
    private static final ValueLayout.OfLong WORD = ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);
    private static final long EVEN_BYTES = 0x00ff00ff00ff00ffL;
    private static final long EVEN_SHORTS = 0x0000ffff0000ffffL;
    private static final long EVEN_INTS = 0x00000000ffffffffL;

    private Words() {}

    /** Reads backwards from just before {@code end}. */
    static void mirror(MemorySegment from, long end, MemorySegment to, long target, int words, int size) {
        for (long done = 0; done < 8L * words; done += 8) {
            long word = from.get(WORD, end - 8 - done);
            long halves = Long.rotateLeft(word, 32);
            to.set(
                    WORD,
                    target + done,
                    size == 1
                            ? Long.reverseBytes(word)
                            : size == 2 ? evens(halves >>> 16, halves, EVEN_SHORTS, 16) : halves);
        }
    }

    static void transposeInts(
            MemorySegment from,
            long source,
            long sourceStep,
            MemorySegment to,
            long target,
            long targetStep,
            int words) {
        for (int i = 0; i < words; i++) {
            writeTwo(
                    from.get(WORD, source + 8L * i),
                    from.get(WORD, source + 8L * i + sourceStep),
                    to,
                    target + 2 * targetStep * i,
                    targetStep);
        }
    }

    static void transposeShorts(
            MemorySegment from,
            long source,
            long sourceStep,
            MemorySegment to,
            long target,
            long targetStep,
            int words) {
        for (int i = 0; i < words; i++) {
            long at = source + 8L * i;
            writeFour(
                    from.get(WORD, at),
                    from.get(WORD, at + sourceStep),
                    from.get(WORD, at + 2 * sourceStep),
                    from.get(WORD, at + 3 * sourceStep),
                    to,
                    target + 4 * targetStep * i,
                    targetStep);
        }
    }

    static void transposeBytes(
            MemorySegment from,
            long source,
            long sourceStep,
            MemorySegment to,
            long target,
            long targetStep,
            int words) {
        for (int i = 0; i < words; i++) {
            long at = source + 8L * i;
            long a = from.get(WORD, at);
            long b = from.get(WORD, at + sourceStep);
            long c = from.get(WORD, at + 2 * sourceStep);
            long d = from.get(WORD, at + 3 * sourceStep);
            long e = from.get(WORD, at + 4 * sourceStep);
            long f = from.get(WORD, at + 5 * sourceStep);
            long g = from.get(WORD, at + 6 * sourceStep);
            long h = from.get(WORD, at + 7 * sourceStep);
            long first = target + 8 * targetStep * i;
            writeFour(
                    evens(a, b, EVEN_BYTES, 8),
                    evens(c, d, EVEN_BYTES, 8),
                    evens(e, f, EVEN_BYTES, 8),
                    evens(g, h, EVEN_BYTES, 8),
                    to,
                    first,
                    2 * targetStep);
            writeFour(
                    odds(a, b, EVEN_BYTES, 8),
                    odds(c, d, EVEN_BYTES, 8),
                    odds(e, f, EVEN_BYTES, 8),
                    odds(g, h, EVEN_BYTES, 8),
                    to,
                    first + targetStep,
                    2 * targetStep);
        }
    }

    /** Writes the transpose of four rows of four shorts. */
    private static void writeFour(long a, long b, long c, long d, MemorySegment to, long target, long step) {
        writeTwo(evens(a, b, EVEN_SHORTS, 16), evens(c, d, EVEN_SHORTS, 16), to, target, 2 * step);
        writeTwo(odds(a, b, EVEN_SHORTS, 16), odds(c, d, EVEN_SHORTS, 16), to, target + step, 2 * step);
    }

    /** Writes the transpose of two rows of two ints. */
    private static void writeTwo(long a, long b, MemorySegment to, long target, long step) {
        to.set(WORD, target, evens(a, b, EVEN_INTS, 32));
        to.set(WORD, target + step, odds(a, b, EVEN_INTS, 32));
    }

    /** Interleaves the even samples of two words. */
    private static long evens(long a, long b, long mask, int bits) {
        return (a & mask) | ((b & mask) << bits);
    }

    private static long odds(long a, long b, long mask, int bits) {
        return ((a >>> bits) & mask) | (b & ~mask);
    }
}
