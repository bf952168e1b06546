package dev.millrace.video.internal.convert.pass;

/**
 * A run of pixels along one axis.
 *
 * @param start the first
 * @param length how many
 * @param cosited whether subsampled chroma lies on the first pixel that it covers, rather than in their middle
 */
public record Extent(int start, int length, boolean cosited) {
    int end() {
        return start + length;
    }

    /** The first sample that the run touches, of a component subsampled by {@code shift}. */
    int firstSample(int shift) {
        return start >> shift;
    }

    /** How many samples the run touches. */
    int samples(int shift) {
        return Math.ceilDiv(end(), 1 << shift) - firstSample(shift);
    }

    /** Where sample 0 lies, in pixels from the frame's edge. */
    double siting(int shift) {
        return cosited ? 0.5 : (1 << shift) / 2.0;
    }
}
