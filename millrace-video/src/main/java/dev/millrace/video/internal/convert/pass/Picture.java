package dev.millrace.video.internal.convert.pass;

import java.util.List;

/**
 * One side of a conversion: a rectangle of a frame, and how to read it.
 *
 * @param channels Y, U, V or R, G, B, then alpha; gray has one
 * @param depth bits in a sample; more than 8 take two bytes
 * @param bitShift unused bits below a sample
 * @param tiling how rows are stored; the channels describe a row once it is out of its tiles
 * @param colors what the samples mean
 * @param columns the rectangle across
 * @param rows the rectangle down
 */
public record Picture(
        List<Channel> channels,
        int depth,
        int bitShift,
        Tiling tiling,
        ColorModel colors,
        Extent columns,
        Extent rows) {
    static final int ALPHA = 3;

    Picture within(int x, int y, int width, int height) {
        return new Picture(
                channels,
                depth,
                bitShift,
                tiling,
                colors,
                new Extent(x, width, columns.cosited()),
                new Extent(y, height, rows.cosited()));
    }

    int sampleBytes() {
        return depth > 8 ? 2 : 1;
    }

    int maxCode() {
        return (1 << depth) - 1;
    }

    boolean hasAlpha() {
        return channels.size() > ALPHA;
    }

    /** Whether each pixel is a group of three or four bytes. */
    boolean isPacked() {
        return planes() == 1
                && channels.size() > 1
                && depth == 8
                && channels.get(1).shiftX() == 0;
    }

    int planes() {
        int last = 0;
        for (Channel channel : channels) {
            last = Math.max(last, channel.plane());
        }
        return last + 1;
    }

    int shiftY(int plane) {
        return channels.get(plane).shiftY();
    }

    /** The samples of a channel in a row of the rectangle. */
    int width(Channel channel) {
        return columns.samples(channel.shiftX());
    }

    /** The first byte of a plane's row that the rectangle touches. */
    int spanStart(int plane) {
        int start = Integer.MAX_VALUE;
        for (Channel channel : channels) {
            if (channel.plane() == plane) {
                start = Math.min(start, columns.firstSample(channel.shiftX()) * channel.step());
            }
        }
        return start;
    }

    /** How many bytes of a plane's row the rectangle touches. */
    int spanLength(int plane) {
        int end = 0;
        for (Channel channel : channels) {
            if (channel.plane() == plane) {
                end = Math.max(end, (columns.firstSample(channel.shiftX()) + width(channel)) * channel.step());
            }
        }
        return end - spanStart(plane);
    }

    /** Bytes from the start of the span to a channel's first sample. */
    int offsetInSpan(Channel channel) {
        return channel.offset() + columns.firstSample(channel.shiftX()) * channel.step() - spanStart(channel.plane());
    }
}
