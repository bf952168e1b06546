package dev.millrace.video.internal.convert.kernel;

/**
 * A weighted sum of three samples.
 *
 * @param a the weight of the first
 * @param b the weight of the second
 * @param c the weight of the third
 * @param offset what is added
 */
public record Mix(float a, float b, float c, float offset) {
    public float apply(float first, float second, float third) {
        return first * a + second * b + third * c + offset;
    }
}
