package dev.millrace.video.internal.convert.pass;

import dev.millrace.video.internal.convert.kernel.ByteMap;
import dev.millrace.video.internal.convert.kernel.Kernel;
import dev.millrace.video.internal.convert.kernel.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One thread's view of the source rectangle, as rows in arrays. It keeps the rows that it read last. */
final class SourceRows {
    private final Picture picture;
    private final List<Cache> spans = new ArrayList<>();
    private final List<Cache> channels = new ArrayList<>();
    private List<Plane> planes = List.of();

    /** A row stays valid until one that is a multiple of {@link #SIZE} away is asked for. */
    private abstract static class Cache implements ByteRows {
        static final int SIZE = 8;

        private final byte[][] rows = new byte[SIZE][];
        private final int[] held = new int[SIZE];
        private final int mask;

        Cache(int length, int size) {
            mask = size - 1;
            for (int slot = 0; slot < size; slot++) {
                rows[slot] = Rows.bytes(length);
            }
        }

        abstract void fill(int y, byte[] row);

        @Override
        public final byte[] row(int y) {
            int slot = y & mask;
            if (held[slot] != y) {
                fill(y, rows[slot]);
                held[slot] = y;
            }
            return rows[slot];
        }

        final void forget() {
            Arrays.fill(held, -1);
        }
    }

    /** {@code filtered} says whether several rows are in use at once; if not, one array each stays in the cache. */
    SourceRows(Picture picture, boolean[] filtered) {
        this.picture = picture;
        for (int plane = 0; plane < picture.planes(); plane++) {
            spans.add(newSpan(plane, filtered[plane] ? Cache.SIZE : 1));
        }
        for (Channel channel : picture.channels()) {
            boolean alone = channel.step() == picture.sampleBytes();
            channels.add(
                    alone
                            ? spans.get(channel.plane())
                            : newChannel(channel, filtered[channel.plane()] ? Cache.SIZE : 1));
        }
    }

    /** Starts on a frame, or with no planes lets go of one. */
    void attach(List<Plane> planes) {
        this.planes = planes;
        for (int i = 0; i < channels.size(); i++) {
            channels.get(i).forget();
        }
        for (int i = 0; i < spans.size(); i++) {
            spans.get(i).forget();
        }
    }

    /** The bytes of a plane as they are. */
    ByteRows span(int plane) {
        return spans.get(plane);
    }

    /** The samples of one component, side by side. */
    ByteRows channel(int component) {
        return channels.get(component);
    }

    private Cache newSpan(int plane, int size) {
        int start = picture.spanStart(plane);
        int length = picture.spanLength(plane);
        int top = picture.rows().firstSample(picture.shiftY(plane));
        return new Cache(length, size) {
            @Override
            void fill(int y, byte[] row) {
                picture.tiling().read(planes.get(plane), plane, top + y, start, row, length);
            }
        };
    }

    private Cache newChannel(Channel channel, int size) {
        ByteRows span = spans.get(channel.plane());
        ByteMap map = ByteMap.respace(picture.sampleBytes(), channel.step(), picture.sampleBytes());
        int offset = picture.offsetInSpan(channel);
        int width = picture.width(channel);
        return new Cache(width * picture.sampleBytes(), size) {
            @Override
            void fill(int y, byte[] row) {
                Kernel.SHUFFLE.get().shuffle(span.row(y), offset, map, row, width);
            }
        };
    }
}
