package dev.millrace.video;

/** A conversion straight from the standards' formulas, in double precision, with triangle filters. */
final class Formulas {
    private Formulas() {}

    /** Fails if any sample of the target is a whole code value or more from what the source gives. */
    static void check(TestPicture source, TestPicture target) {
        target.visit((c, x, y) -> {
            double expected = Math.clamp(
                    expected(source, target.info, c, x, y),
                    0,
                    (1 << target.info.format().depth()) - 1);
            if (Math.abs(target.get(c, x, y) - expected) >= 1.02) {
                throw new AssertionError("component " + c + " at " + x + "," + y + " is " + target.get(c, x, y)
                        + ", not " + expected + "\nfrom " + source.info + "\nto " + target.info);
            }
            return 0;
        });
    }

    private static double expected(TestPicture source, VideoInfo target, int c, int x, int y) {
        VideoFormat from = source.info.format();
        VideoFormat to = target.format();
        double[] v = new double[] {0, 0, 0, 1};
        for (int i = 0; i < from.components(); i++) {
            v[i] = (resample(source, i, target, c, x, y) - zero(source.info, i)) / span(source.info, i);
        }
        double[] rgb = from.isRgb() ? v : new double[] {v[0], v[0], v[0]};
        if (from.isYuv() && !to.isGray()) {
            double kr = source.info.colorimetry().matrix().kr();
            double kb = source.info.colorimetry().matrix().kb();
            rgb[0] = v[0] + 2 * (1 - kr) * v[2];
            rgb[2] = v[0] + 2 * (1 - kb) * v[1];
            rgb[1] = (v[0] - kr * rgb[0] - kb * rgb[2]) / (1 - kr - kb);
        }
        double kr = target.colorimetry().matrix().kr();
        double kb = target.colorimetry().matrix().kb();
        double luma = kr * rgb[0] + (1 - kr - kb) * rgb[1] + kb * rgb[2];
        double[] yuv = {luma, (rgb[2] - luma) / (2 * (1 - kb)), (rgb[0] - luma) / (2 * (1 - kr))};
        return (c == 3 ? v[3] : to.isRgb() ? rgb[c] : yuv[c]) * span(target, c) + zero(target, c);
    }

    private static boolean isChroma(VideoInfo info, int c) {
        return info.format().isYuv() && (c == 1 || c == 2);
    }

    private static boolean isFull(VideoInfo info, int c) {
        return c == 3 || info.colorimetry().range() == Colorimetry.Range.FULL;
    }

    private static double zero(VideoInfo info, int c) {
        return (isChroma(info, c) ? 128 : isFull(info, c) ? 0 : 16)
                << (info.format().depth() - 8);
    }

    private static double span(VideoInfo info, int c) {
        int depth = info.format().depth();
        return isFull(info, c) ? (1 << depth) - 1 : (isChroma(info, c) ? 224 : 219) << (depth - 8);
    }

    private static double resample(TestPicture source, int from, VideoInfo target, int to, int x, int y) {
        VideoInfo info = source.info;
        double[] across = weights(
                info.width(),
                info.format().shiftX(from),
                info.chromaSite().isLeft(),
                target.width(),
                target.format().shiftX(to),
                target.chromaSite().isLeft(),
                x);
        double[] down = weights(
                info.height(),
                info.format().shiftY(from),
                info.chromaSite().isTop(),
                target.height(),
                target.format().shiftY(to),
                target.chromaSite().isTop(),
                y);
        double sum = 0;
        for (int row = 0; row < down.length; row++) {
            for (int column = 0; down[row] > 0 && column < across.length; column++) {
                sum += across[column] == 0 ? 0 : source.get(from, column, row) * across[column] * down[row];
            }
        }
        return sum;
    }

    private static double[] weights(
            int size, int shift, boolean cosited, int newSize, int newShift, boolean newCosited, int index) {
        double pixel = (newShift == 0 ? index + 0.5 : 2 * index + (newCosited ? 0.5 : 1)) * size / newSize;
        double centre = shift == 0 ? pixel - 0.5 : (pixel - (cosited ? 0.5 : 1)) / 2;
        double radius = Math.max(1, (double) (size << newShift) / (newSize << shift));
        double[] weights = new double[Math.ceilDiv(size, 1 << shift)];
        double total = 0;
        for (int i = (int) Math.ceil(centre - radius); i <= centre + radius; i++) {
            double weight = Math.max(0, 1 - Math.abs(i - centre) / radius);
            weights[Math.clamp(i, 0, weights.length - 1)] += weight;
            total += weight;
        }
        for (int i = 0; i < weights.length; i++) {
            weights[i] /= total;
        }
        return weights;
    }
}
