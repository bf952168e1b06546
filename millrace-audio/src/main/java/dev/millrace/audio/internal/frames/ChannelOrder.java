package dev.millrace.audio.internal.frames;

import dev.millrace.audio.ChannelPosition;
import dev.millrace.caps.ValueArray;
import dev.millrace.node.Property;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.List;

/** The way from channels in any order of positions to the order of their bits, and back. Immutable. */
public final class ChannelOrder {
    /** For each channel in the order of bits, its place in the given order. */
    private final int[] places;

    private final long mask;
    private final boolean sorted;

    /** Positions that repeat or have no bit leave all channels unpositioned and in their order. */
    public ChannelOrder(List<ChannelPosition> positions) {
        long all = 0;
        for (ChannelPosition position : positions) {
            all |= position.mask();
        }
        mask = Long.bitCount(all) == positions.size() ? all : 0;
        places = new int[positions.size()];
        boolean same = true;
        for (int place = 0; place < places.length; place++) {
            int channel = mask == 0
                    ? place
                    : Long.bitCount(mask & (positions.get(place).mask() - 1));
            places[channel] = place;
            same &= channel == place;
        }
        sorted = same;
    }

    /** A {@code channel-positions} property, written {@code <front-left, front-right>}; empty when not set. */
    public static Property<ValueArray> property(String description) {
        return Property.of("channel-positions", ValueArray.class, ValueArray.of(), description, text -> {
            String items = text.replaceAll("\\([A-Za-z]+\\)|[<>\\[\\]\"\\s]", "");
            ValueArray array = new ValueArray(
                    items.isEmpty() ? List.of() : List.<Object>copyOf(Arrays.asList(items.split(",", -1))));
            var _ = positionsOf(array);
            return array;
        });
    }

    /** Reads the value of a {@link #property}. */
    public static List<ChannelPosition> positionsOf(ValueArray names) {
        Property<ChannelPosition> reader = Property.ofEnum("position", ChannelPosition.NONE, "A speaker");
        return names.values().stream().map(reader::convert).toList();
    }

    public long mask() {
        return mask;
    }

    /** Whether the given order is that of the bits. */
    public boolean isSorted() {
        return sorted;
    }

    /** Where in the given order a channel of the sorted stream lies. */
    public int placeOf(int channel) {
        return places[channel];
    }

    /** Rearranges interleaved frames in place: into the order of bits if {@code sort}, else out of it. */
    public void rearrange(MemorySegment frames, int width, boolean sort) {
        byte[] before = new byte[places.length * width];
        byte[] after = new byte[before.length];
        for (long at = 0; at + before.length <= frames.byteSize(); at += before.length) {
            MemorySegment.copy(frames, ValueLayout.JAVA_BYTE, at, before, 0, before.length);
            for (int channel = 0; channel < places.length; channel++) {
                System.arraycopy(
                        before,
                        (sort ? places[channel] : channel) * width,
                        after,
                        (sort ? channel : places[channel]) * width,
                        width);
            }
            MemorySegment.copy(after, 0, frames, ValueLayout.JAVA_BYTE, at, after.length);
        }
    }
}
