package dev.millrace.video;

import dev.millrace.memory.Buffer;
import dev.millrace.memory.Memory;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** A frame whose samples are read and written one by one, with none of the converter's code. */
final class TestPicture {
    /** The code value of a component at a position on its own grid. */
    interface Samples {
        int at(int component, int x, int y);
    }

    final VideoInfo info;
    final VideoMeta layout;
    final byte[] bytes;

    TestPicture(VideoInfo info) {
        this(info, 0);
    }

    /** With this many more bytes in each row and before each plane. */
    TestPicture(VideoInfo info, int padding) {
        this.info = info;
        VideoFormat format = info.format();
        long[] offsets = new long[format.planes()];
        int[] strides = new int[format.planes()];
        long end = 0;
        for (int plane = 0; plane < offsets.length; plane++) {
            offsets[plane] = end + padding;
            strides[plane] = format.rowBytes(plane, info.width()) + (format.isTiled() ? 80 * padding : padding);
            end = offsets[plane] + (long) strides[plane] * format.rows(plane, info.height());
        }
        layout = padding == 0 ? info.layout() : VideoMeta.of(offsets, strides);
        bytes = new byte[(int) (padding == 0 ? info.size() : end)];
    }

    static TestPicture noise(VideoInfo info, int padding, Random random) {
        return new TestPicture(info, padding)
                .fill((c, x, y) -> random.nextInt(1 << info.format().depth()));
    }

    TestPicture fill(Samples samples) {
        visit((c, x, y) -> set(c, x, y, samples.at(c, x, y)));
        return this;
    }

    void visit(Samples visitor) {
        VideoFormat format = info.format();
        for (int c = 0; c < format.components(); c++) {
            for (int y = 0; y < format.componentHeight(c, info.height()); y++) {
                for (int x = 0; x < format.componentWidth(c, info.width()); x++) {
                    visitor.at(c, x, y);
                }
            }
        }
    }

    /** All samples, whatever their layout. */
    int[] samples() {
        IntStream.Builder all = IntStream.builder();
        visit((c, x, y) -> {
            all.add(get(c, x, y));
            return 0;
        });
        return all.build().toArray();
    }

    /** A buffer over the same bytes. */
    Buffer buffer() {
        return Buffer.of(Memory.wrap(bytes, () -> {})).addMeta(layout);
    }

    TestPicture convertTo(VideoInfo target) {
        return convertInto(new TestPicture(target), VideoConverter.of(info, target));
    }

    TestPicture convertTo(VideoInfo target, UnaryOperator<VideoConverter.Builder> choices) {
        return convertInto(
                new TestPicture(target),
                choices.apply(VideoConverter.builder(info, target)).build());
    }

    TestPicture convertInto(TestPicture target, VideoConverter converter) {
        try (Buffer in = buffer();
                Buffer out = target.buffer();
                VideoFrame from = VideoFrame.read(in, info);
                VideoFrame to = VideoFrame.write(out, target.info)) {
            converter.convert(from, to);
        }
        return target;
    }

    /** What {@link #convertInto} would leave in the target, worked out on copies off the heap. */
    byte[] convertedOffHeap(TestPicture target, VideoConverter converter) {
        try (Buffer in = Buffer.copyOf(bytes).addMeta(layout);
                Buffer out = Buffer.copyOf(target.bytes).addMeta(target.layout)) {
            try (VideoFrame from = VideoFrame.read(in, info);
                    VideoFrame to = VideoFrame.write(out, target.info)) {
                converter.convert(from, to);
            }
            return out.toArray();
        }
    }

    int get(int c, int x, int y) {
        int[] at = locate(c, x, y);
        int first = bytes[at[0]] & 0xFF;
        if (at.length > 1) {
            return first << 2 | (bytes[at[1]] >> at[2] & 3);
        }
        return info.format().depth() == 8
                ? first
                : (first | (bytes[at[0] + 1] & 0xFF) << 8) >> info.format().bitShift();
    }

    private int set(int c, int x, int y, int value) {
        int[] at = locate(c, x, y);
        int stored = value << info.format().bitShift();
        bytes[at[0]] = (byte) (at.length > 1 ? value >> 2 : stored);
        if (at.length > 1) {
            bytes[at[1]] = (byte) ((bytes[at[1]] & ~(3 << at[2])) | (value & 3) << at[2]);
        } else if (info.format().depth() > 8) {
            bytes[at[0] + 1] = (byte) (stored >> 8);
        }
        return value;
    }

    /** The index of a sample; for 10-bit tiles also the index and shift of its low bits. */
    private int[] locate(int c, int x, int y) {
        VideoFormat format = info.format();
        int plane = format.planeOf(c);
        int start = (int) layout.offset(plane);
        int column = format.offsetOf(c) + x * format.pixelStride(c);
        if (!format.isTiled()) {
            return new int[] {start + y * layout.stride(plane) + column};
        }
        int tileHeight = plane == 0 ? 32 : 16;
        int tile = start
                + y / tileHeight * tileHeight * layout.stride(plane)
                + column / 16 * (2 * tileHeight * format.depth());
        int row = y % tileHeight;
        column %= 16;
        if (format == VideoFormat.NV12_16L32S) {
            return new int[] {tile + 16 * row + column};
        }
        int block = tile + row / 4 * 80;
        row %= 4;
        return format == VideoFormat.MT2110T
                ? new int[] {block + 16 + 16 * row + column, block + column, 2 * row}
                : new int[] {block + 16 + 16 * row + column, block + 4 * row + column / 4, 2 * (column % 4)};
    }
}
