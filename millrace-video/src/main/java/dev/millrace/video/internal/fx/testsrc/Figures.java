package dev.millrace.video.internal.fx.testsrc;

import dev.millrace.video.VideoInfo;
import dev.millrace.video.internal.fx.paint.Picture;
import dev.millrace.video.internal.fx.paint.Region;
import java.util.Arrays;

/** The patterns that are drawn in shades between the background and the foreground colour. */
final class Figures {
    private static final int SPOKES = 38;
    private static final double SPOKE_ANGLE = 2 * Math.PI / SPOKES;
    private static final int BALL_RADIUS = 20;

    private final VideoInfo info;
    private final int[] shades;

    /** How the ball moves. */
    enum Motion {
        WAVY,
        SWEEP,
        HSWEEP
    }

    /** A share of the foreground colour, for a point given from the centre. */
    private interface Shading {
        double at(double x, double y);
    }

    Figures(VideoInfo info, int[] shades) {
        this.info = info;
        this.shades = shades;
    }

    Picture bar() {
        return (_, row) -> {
            Arrays.fill(row, shades[0]);
            Arrays.fill(row, 0, row.length / 7, shades[255]);
        };
    }

    Picture gradient() {
        return (y, row) -> Arrays.fill(row, shades[y * 255 / info.height()]);
    }

    /** Seven rings of ripples, each a quarter of an octave coarser than the one inside it. */
    Picture circular() {
        double[] ripples = new double[8];
        Arrays.setAll(ripples, ring -> 200 * Math.pow(2, (1 - ring) / 4.0));
        return shaded((x, y) -> {
            double distance = Math.sqrt(x * x + y * y) / info.width();
            int ring = (int) (16 * distance);
            return ring == 0 || ring >= ripples.length
                    ? 0
                    : 0.5 + 0.5 * Math.sin(2 * Math.PI * distance * ripples[ring]);
        });
    }

    Picture pinwheel() {
        return shaded((x, y) -> {
            double turn = Math.atan2(-x, y) / SPOKE_ANGLE;
            double edge = Math.rint(turn);
            double beyondEdge = Math.sqrt(x * x + y * y) * Math.sin((turn - edge) * SPOKE_ANGLE);
            return 0.5 + (edge % 2 == 0 ? -0.5 : 0.5) * beyondEdge;
        });
    }

    Picture spokes() {
        return shaded((x, y) -> {
            double turn = Math.atan2(-x, y) / SPOKE_ANGLE;
            double past = turn - Math.floor(turn);
            double radius = Math.sqrt(x * x + y * y);
            return spokeCover(radius, past) + spokeCover(radius, 1 - past);
        });
    }

    private static double spokeCover(double radius, double turn) {
        return Math.max(0, 1.5 - radius * Math.sin(turn * SPOKE_ANGLE));
    }

    /** The ball after a number of rounds. */
    Scene ball(Motion motion, double rounds) {
        boolean wavy = motion == Motion.WAVY;
        int radius = wavy ? BALL_RADIUS : Math.min(info.width(), info.height()) / 4;
        double angle = 2 * Math.PI * (motion == Motion.HSWEEP ? rounds / 2 % 0.5 : rounds);
        double centreX = info.width() / 2.0 + Math.sin(angle) * (wavy ? info.width() / 2.0 - radius : radius);
        double centreY = info.height() / 2.0
                + (wavy ? Math.sin(angle * Math.sqrt(2)) * (info.height() / 2.0 - radius) : -Math.cos(angle) * radius);
        Region box = new Region((int) centreX - radius - 1, (int) centreY - radius - 1, 2 * radius + 3, 2 * radius + 3)
                .within(info);
        Picture ball = (y, row) -> {
            Arrays.fill(row, shades[0]);
            for (int x = box.x(); y >= box.y() && y < box.bottom() && x < box.right(); x++) {
                row[x] = shade((radius - Math.sqrt((x - centreX) * (x - centreX) + (y - centreY) * (y - centreY))) / 2);
            }
        };
        return wavy
                ? new Scene(Picture.solid(shades[0]), ball, box)
                : Scene.changing(withCrosshairs(ball, (int) centreX, (int) centreY), info);
    }

    private Picture withCrosshairs(Picture picture, int markX, int markY) {
        return (y, row) -> {
            picture.paintRow(y, row);
            if (y == markY || y == info.height() / 2) {
                Arrays.fill(row, shades[255]);
            }
            row[row.length / 2] = shades[255];
            row[markX] = shades[255];
        };
    }

    private Picture shaded(Shading shading) {
        return (y, row) -> {
            for (int x = 0; x < row.length; x++) {
                row[x] = shade(shading.at(x - info.width() / 2.0, y - info.height() / 2.0));
            }
        };
    }

    private int shade(double share) {
        return shades[Math.clamp((long) (256 * share), 0, 255)];
    }
}
