package dev.millrace.video.internal.convert.pass;

import dev.millrace.video.internal.convert.kernel.Taps;

/** Works out the taps that take samples from one grid to another along an axis. */
final class FilterDesign {
    private static final double NEGLIGIBLE = 1e-6;

    private final Curve method;
    private final Options options;

    FilterDesign(Curve method, Options options) {
        this.method = method;
        this.options = options;
    }

    /**
     * Indexes count from the first sample of each extent. With 2 {@code fields}, an output takes only rows of its own
     * field, so its taps are two rows apart.
     */
    Taps taps(Extent source, int sourceShift, Extent target, int targetShift, int fields) {
        double ratio = (double) source.length() / target.length();
        double spacing = ratio * (1 << targetShift) / (1 << sourceShift);
        Curve curve = curve(source.length() != target.length(), sourceShift, targetShift);
        int inputs = source.samples(sourceShift);
        int[] firsts = new int[target.samples(targetShift)];
        float[][] runs = new float[firsts.length][];
        for (int i = 0; i < firsts.length; i++) {
            int sample = target.firstSample(targetShift) + i;
            double pixel =
                    ((sample << targetShift) + target.siting(targetShift) - target.start()) * ratio + source.start();
            double centre = (pixel - source.siting(sourceShift)) / (1 << sourceShift) - source.firstSample(sourceShift);
            int field = Math.min(i % fields, inputs - 1);
            int last = (inputs - 1 - field) / fields;
            Run run = run(curve, (centre - field) / fields, spacing, last);
            firsts[i] = run.first * fields + field;
            runs[i] = run.weights;
        }
        return new Taps(firsts, runs);
    }

    /** The filter along an axis. */
    Curve curve(boolean scaled, int sourceShift, int targetShift) {
        if (scaled) {
            return method;
        }
        boolean filtered = switch (options.get(Options.CHROMA_MODE)) {
            case FULL -> true;
            case UPSAMPLE_ONLY -> sourceShift > targetShift;
            case DOWNSAMPLE_ONLY -> sourceShift < targetShift;
            case NONE -> false;
        };
        return !filtered
                ? Curve.NEAREST
                : switch (options.get(Options.CHROMA_RESAMPLER)) {
                    case NEAREST -> Curve.NEAREST;
                    case LINEAR -> Curve.BILINEAR;
                    case CUBIC -> Curve.BICUBIC;
                    case SINC -> Curve.SINC;
                    case LANCZOS -> Curve.LANCZOS;
                };
    }

    private static final class Run {
        final int first;
        final float[] weights;

        Run(int first, float... weights) {
            this.first = first;
            this.weights = weights;
        }
    }

    private Run run(Curve curve, double centre, double spacing, int last) {
        Run nearest = new Run(Math.clamp((long) Math.ceil(centre - 0.5 - NEGLIGIBLE), 0, last), 1);
        if (curve == Curve.NEAREST || (spacing == 1 && centre == nearest.first)) {
            return nearest;
        }
        // A downscale widens the curve, so that every input counts.
        double stretch = Math.max(1, spacing);
        double reach = curve.radius(options) * stretch;
        int from = (int) Math.ceil(centre - reach);
        int to = (int) Math.floor(centre + reach);
        int first = Math.clamp(from, 0, last);
        double[] weights = new double[Math.clamp(to, 0, last) - first + 1];
        double sum = 0;
        for (int input = from; input <= to; input++) {
            double weight = curve.at(Math.abs(input - centre) / stretch, options);
            weights[Math.clamp(input, 0, last) - first] += weight;
            sum += weight;
        }
        if (sum < NEGLIGIBLE) {
            return nearest;
        }
        int start = 0;
        int end = weights.length;
        while (Math.abs(weights[start]) < NEGLIGIBLE) {
            start++;
        }
        while (Math.abs(weights[end - 1]) < NEGLIGIBLE) {
            end--;
        }
        float[] normalized = new float[end - start];
        for (int i = start; i < end; i++) {
            normalized[i - start] = (float) (weights[i] / sum);
        }
        return new Run(first + start, normalized);
    }
}
