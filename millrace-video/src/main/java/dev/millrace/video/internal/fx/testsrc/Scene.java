package dev.millrace.video.internal.fx.testsrc;

import dev.millrace.video.VideoInfo;
import dev.millrace.video.internal.fx.paint.Picture;
import dev.millrace.video.internal.fx.paint.Region;

/**
 * One frame of a pattern, split so that what stands still need be painted only once.
 *
 * @param backdrop what is the same in every frame
 * @param picture the whole frame
 * @param moving where the picture may differ from the backdrop
 */
record Scene(Picture backdrop, Picture picture, Region moving) {
    static Scene still(Picture picture) {
        return new Scene(picture, picture, Region.EMPTY);
    }

    static Scene changing(Picture picture, VideoInfo info) {
        return new Scene(picture, picture, Region.of(info));
    }

    /** The scene moved to the left, with what leaves coming back on the right. */
    Scene scrolled(long pixels, VideoInfo info) {
        int[] unmoved = new int[info.width()];
        int cut = Math.floorMod(pixels, unmoved.length);
        return changing(
                (y, row) -> {
                    picture.paintRow(y, unmoved);
                    System.arraycopy(unmoved, cut, row, 0, row.length - cut);
                    System.arraycopy(unmoved, 0, row, row.length - cut, cut);
                },
                info);
    }
}
