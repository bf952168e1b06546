package dev.millrace.video.internal.fx.testsrc;

import dev.millrace.video.VideoInfo;
import dev.millrace.video.internal.fx.paint.Palette;
import dev.millrace.video.internal.fx.paint.Picture;
import dev.millrace.video.internal.fx.paint.Region;
import java.util.Arrays;

/** The patterns that are made of bars. */
final class ColorBars {
    /** White, yellow, cyan, green, magenta, red and blue. */
    private static final int[] BARS = {0b111, 0b110, 0b011, 0b010, 0b101, 0b100, 0b001};

    private final Palette palette;
    private final int width;
    private final int height;

    ColorBars(Palette palette, VideoInfo info) {
        this.palette = palette;
        width = info.width();
        height = info.height();
    }

    Picture plain(double level) {
        int[] bars = bars(level);
        return (_, row) -> spread(row, 0, width, bars);
    }

    Scene smpte(int[] shades, long frame) {
        int[] bars = bars(1);
        int black = palette.gray(0);
        int[] reversed = {bars[6], black, bars[4], black, bars[2], black, bars[0]};
        int[] minusIWhitePlusQ = {palette.signal(0x10c615, 0x000080), bars[0], palette.signal(0x10ebc6, 0x0080ff)};
        int[] pluge = {palette.gray(-16 / 219.0), black, palette.gray(16 / 219.0)};
        Region noisy = new Region(width * 3 / 4, height * 3 / 4, width - width * 3 / 4, height - height * 3 / 4);
        Snow snow = new Snow(noisy, shades, frame);
        Picture picture = (y, row) -> {
            if (y < noisy.y()) {
                spread(row, 0, width, y < height * 2 / 3 ? bars : reversed);
                return;
            }
            Arrays.fill(row, width / 2, width, black);
            for (int i = 0; i < 3; i++) {
                Arrays.fill(row, i * width / 6, (i + 1) * width / 6, minusIWhitePlusQ[i]);
                Arrays.fill(row, width / 2 + i * width / 12, width / 2 + (i + 1) * width / 12, pluge[i]);
            }
            snow.paintRow(y, row);
        };
        return new Scene(picture, picture, noisy);
    }

    /** Black, white, red and blue, each chequered with a value just outside the legal range. */
    Picture gamut() {
        int red = palette.color(1, 0, 0);
        int blue = palette.color(0, 0, 1);
        Picture[] stripes = {
            Picture.checkers(16, palette.gray(-1), palette.gray(0)),
            Picture.checkers(16, palette.gray(2), palette.gray(1)),
            Picture.checkers(16, palette.signal(red | 0xff, red), red),
            Picture.checkers(16, palette.signal(blue | 0xff00, blue), blue)
        };
        return (y, row) -> stripes[y * 4 / height].paintRow(y, row);
    }

    /** The bars of SMPTE RP 219, which are laid out in twelfths of the height. */
    Picture rp219() {
        int side = width / 8;
        int left = side + (width - 2 * side) / 7;
        int[] bars = bars(0.75);
        int[] full = bars(1);
        return (y, row) -> {
            int twelfth = y * 12 / height;
            if (twelfth < 7) {
                Arrays.fill(row, palette.gray(0.4));
                spread(row, side, width - side, bars);
            } else if (twelfth == 7) {
                spread(row, 0, width, full[2], full[6]);
                Arrays.fill(row, side, left, palette.color(0.02, 0.26, 0.40));
                Arrays.fill(row, left, width - side, bars[0]);
            } else if (twelfth == 8) {
                spread(row, 0, width, full[1], full[5]);
                Arrays.fill(row, side, left, palette.color(0.24, 0, 0.45));
                for (int x = left; x < width - side; x++) {
                    row[x] = palette.gray(Math.min(1, (x - left) * 1.2 / (width - side - left)));
                }
            } else {
                rp219Levels(row, side, twelfth == 10);
            }
        };
    }

    private void rp219Levels(int[] row, int side, boolean withOvershoot) {
        Arrays.fill(row, palette.gray(0.15));
        for (int x = side; x < width - side; x++) {
            double bar = 7.0 * (x - side) / (width - 2 * side);
            double level = bar >= 1.5 && bar < 3.5 ? 1 : 0;
            if (bar >= 13 / 3.0 && bar < 6) {
                level = switch ((int) (3 * bar)) {
                    case 13 -> -0.02;
                    case 15 -> 0.02;
                    case 17 -> 0.04;
                    default -> 0;
                };
            } else if (withOvershoot && bar < 3.5) {
                level += bar < 1.5 ? -0.07 * (1 - Math.abs(bar / 0.75 - 1)) : 0.09 * (1 - Math.abs(bar - 2.5));
            }
            row[x] = palette.gray(level);
        }
    }

    private int[] bars(double level) {
        int[] pixels = new int[BARS.length];
        for (int i = 0; i < pixels.length; i++) {
            pixels[i] = palette.color(level * (BARS[i] >> 2), level * (BARS[i] >> 1 & 1), level * (BARS[i] & 1));
        }
        return pixels;
    }

    private static void spread(int[] row, int from, int to, int... pixels) {
        for (int i = 0; i < pixels.length; i++) {
            Arrays.fill(
                    row,
                    from + i * (to - from) / pixels.length,
                    from + (i + 1) * (to - from) / pixels.length,
                    pixels[i]);
        }
    }
}
