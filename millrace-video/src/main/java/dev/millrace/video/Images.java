package dev.millrace.video;

import dev.millrace.memory.Buffer;
import dev.millrace.memory.Memory;
import dev.millrace.memory.Sample;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ComponentColorModel;
import java.awt.image.DataBufferInt;
import java.awt.image.Raster;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;

/** Frames to and from images. It is the only class that needs {@code java.desktop}. */
final class Images {
    private static final ValueLayout.OfInt PIXEL = ValueLayout.JAVA_INT_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);

    private Images() {}

    static BufferedImage toImage(VideoFrame frame) {
        boolean alpha = frame.format().hasAlpha();
        VideoInfo info = VideoInfo.of(alpha ? VideoFormat.BGRA : VideoFormat.BGRx, frame.width(), frame.height())
                .withInterlaced(frame.info().isInterlaced());
        BufferedImage image = new BufferedImage(
                frame.width(), frame.height(), alpha ? BufferedImage.TYPE_INT_ARGB : BufferedImage.TYPE_INT_RGB);
        int[] pixels = ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
        try (Buffer buffer = Buffer.of(Memory.wrap(MemorySegment.ofArray(pixels), () -> {}));
                VideoFrame target = VideoFrame.write(buffer, info)) {
            VideoConverter.of(frame.info(), info).convert(frame, target);
        }
        for (int i = 0; ByteOrder.nativeOrder() == ByteOrder.BIG_ENDIAN && i < pixels.length; i++) {
            pixels[i] = Integer.reverseBytes(pixels[i]);
        }
        return image;
    }

    static Sample toSample(BufferedImage image) {
        VideoFormat format = image.getColorModel().hasAlpha() ? VideoFormat.BGRA : VideoFormat.BGRx;
        VideoInfo info = VideoInfo.of(format, image.getWidth(), image.getHeight());
        Buffer buffer = Buffer.allocate(info.size());
        try (VideoFrame frame = VideoFrame.write(buffer, info)) {
            int[] row = new int[info.width()];
            for (int y = 0; y < info.height(); y++) {
                readRow(image, y, row);
                MemorySegment.copy(row, 0, frame.plane(0), PIXEL, (long) y * frame.stride(0), row.length);
            }
        } catch (RuntimeException e) {
            buffer.close();
            throw e;
        }
        return Sample.of(buffer, info.toCaps());
    }

    static void copy(BufferedImage image, VideoFrame target) {
        try (Sample sample = toSample(image);
                VideoFrame source = VideoFrame.read(sample)) {
            VideoConverter.of(source.info(), target.info()).convert(source, target);
        }
    }

    /** Reads a row as 0xAARRGGBB. */
    private static void readRow(BufferedImage image, int y, int[] row) {
        Raster raster = image.getRaster();
        int type = image.getType();
        if (type == BufferedImage.TYPE_INT_RGB || type == BufferedImage.TYPE_INT_ARGB) {
            raster.getDataElements(0, y, row.length, 1, row);
        } else if (type == BufferedImage.TYPE_3BYTE_BGR) {
            byte[] rgb = (byte[]) raster.getDataElements(0, y, row.length, 1, null);
            for (int x = 0; x < row.length; x++) {
                row[x] =
                        0xFF << 24 | (rgb[3 * x] & 0xFF) << 16 | (rgb[3 * x + 1] & 0xFF) << 8 | (rgb[3 * x + 2] & 0xFF);
            }
        } else if (image.getColorModel() instanceof ComponentColorModel model
                && model.getColorSpace().getType() == ColorSpace.TYPE_GRAY) {
            // Java takes gray for linear light and getRGB would brighten it, but files store it as they store RGB.
            float[] levels = new float[model.getNumComponents()];
            Object pixel = null;
            for (int x = 0; x < row.length; x++) {
                pixel = raster.getDataElements(x, y, pixel);
                model.getNormalizedComponents(pixel, levels, 0);
                row[x] = model.getAlpha(pixel) << 24 | 0x010101 * Math.clamp(Math.round(255 * levels[0]), 0, 255);
            }
        } else {
            image.getRGB(0, y, row.length, 1, row, 0, row.length);
        }
    }
}
