package dev.millrace.video;

import dev.millrace.video.internal.convert.pass.Affine;
import dev.millrace.video.internal.convert.pass.Options;
import dev.millrace.video.internal.convert.pass.Recoloring;
import org.jspecify.annotations.Nullable;

/** The standards' transfer functions and primaries. */
final class ColorScience {
    private static final double D65_X = 0.3127;
    private static final double D65_Y = 0.3290;

    private ColorScience() {}

    /** The change through linear light that the options ask for, or null if there is none to make. */
    static @Nullable Recoloring between(Colorimetry source, Colorimetry target, Options options) {
        boolean remap = options.get(Options.GAMMA_MODE) == Options.GammaMode.REMAP;
        Options.PrimariesMode mode = options.get(Options.PRIMARIES_MODE);
        boolean transfers = remap
                && source.transfer() != target.transfer()
                && source.transfer() != Colorimetry.Transfer.UNKNOWN
                && target.transfer() != Colorimetry.Transfer.UNKNOWN;
        boolean primaries = (mode == Options.PrimariesMode.FAST || (remap && mode == Options.PrimariesMode.MERGE_ONLY))
                && source.primaries() != target.primaries()
                && source.primaries() != Colorimetry.Primaries.UNKNOWN
                && target.primaries() != Colorimetry.Primaries.UNKNOWN;
        if (!transfers && !primaries) {
            return null;
        }
        Colorimetry.Transfer transfer = transfers ? target.transfer() : source.transfer();
        return new Recoloring(
                signal -> light(source.transfer(), signal),
                toXyz(source.primaries()),
                signal -> light(transfer, signal),
                toXyz(primaries ? target.primaries() : source.primaries()));
    }

    private static double light(Colorimetry.Transfer transfer, double signal) {
        return switch (transfer) {
            case GAMMA10 -> signal;
            case GAMMA18 -> Math.pow(signal, 1.8);
            case GAMMA20 -> signal * signal;
            case GAMMA22 -> Math.pow(signal, 2.2);
            case GAMMA28 -> Math.pow(signal, 2.8);
            case ADOBERGB -> Math.pow(signal, 563 / 256.0);
            case UNKNOWN, BT709, BT601, BT2020_10 -> withToe(signal, 0.081, 4.5, 0.099, 1 / 0.45);
            case BT2020_12 -> withToe(signal, 0.08145, 4.5, 0.0993, 1 / 0.45);
            case SMPTE240M -> withToe(signal, 0.0913, 4, 0.1115, 1 / 0.45);
            case SRGB -> withToe(signal, 0.04045, 12.92, 0.055, 2.4);
            case LOG100 -> signal == 0 ? 0 : Math.pow(10, 2 * (signal - 1));
            case LOG316 -> signal == 0 ? 0 : Math.pow(10, 2.5 * (signal - 1));
            case SMPTE2084 -> {
                double root = Math.pow(signal, 32 / 2523.0);
                yield Math.pow(Math.max(0, root - 107 / 128.0) / (2413 / 128.0 - 2392 / 128.0 * root), 8192 / 1305.0);
            }
            case ARIB_STD_B67 ->
                signal <= 0.5 ? signal * signal / 3 : (Math.exp((signal - 0.55991073) / 0.17883277) + 0.28466892) / 12;
        };
    }

    private static double withToe(double signal, double knee, double slope, double offset, double power) {
        return signal < knee ? signal / slope : Math.pow((signal + offset) / (1 + offset), power);
    }

    private static Affine toXyz(Colorimetry.Primaries primaries) {
        return switch (primaries) {
            case UNKNOWN, BT709 -> Affine.ofPrimaries(0.64, 0.33, 0.30, 0.60, 0.15, 0.06, D65_X, D65_Y);
            case BT470M -> Affine.ofPrimaries(0.67, 0.33, 0.21, 0.71, 0.14, 0.08, 0.310, 0.316);
            case BT470BG -> Affine.ofPrimaries(0.64, 0.33, 0.29, 0.60, 0.15, 0.06, D65_X, D65_Y);
            case SMPTE170M, SMPTE240M -> Affine.ofPrimaries(0.63, 0.34, 0.31, 0.595, 0.155, 0.07, D65_X, D65_Y);
            case FILM -> Affine.ofPrimaries(0.681, 0.319, 0.243, 0.692, 0.145, 0.049, 0.310, 0.316);
            case BT2020 -> Affine.ofPrimaries(0.708, 0.292, 0.170, 0.797, 0.131, 0.046, D65_X, D65_Y);
            case ADOBERGB -> Affine.ofPrimaries(0.64, 0.33, 0.21, 0.71, 0.15, 0.06, D65_X, D65_Y);
            case SMPTEST428 -> Affine.ofPrimaries(1, 0, 0, 1, 0, 0, 1 / 3.0, 1 / 3.0);
            case SMPTERP431 -> Affine.ofPrimaries(0.68, 0.32, 0.265, 0.69, 0.15, 0.06, 0.314, 0.351);
            case SMPTEEG432 -> Affine.ofPrimaries(0.68, 0.32, 0.265, 0.69, 0.15, 0.06, D65_X, D65_Y);
            case EBU3213 -> Affine.ofPrimaries(0.63, 0.34, 0.295, 0.605, 0.155, 0.077, D65_X, D65_Y);
        };
    }
}
