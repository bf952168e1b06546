package dev.millrace.audio.internal.frames;

import dev.millrace.audio.AudioFormat;
import dev.millrace.audio.AudioInfo;
import dev.millrace.audio.ChannelPosition;
import dev.millrace.caps.Bitmask;
import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.caps.ValueList;
import java.util.Collections;
import java.util.Comparator;

/** Picks, among the caps that downstream takes, those nearest to a stream. */
public final class Fixation {
    private Fixation() {}

    /** Keeps the channels if it can, then the precision, then the rest. {@code possible} must not be empty. */
    public static Caps nearest(AudioInfo wanted, Caps possible) {
        Structure best = possible.structure(0);
        long lowest = Long.MAX_VALUE;
        for (Structure choice : possible.structures()) {
            Structure fixed = nearest(wanted, choice);
            long cost = cost(wanted, fixed);
            if (cost < lowest) {
                lowest = cost;
                best = fixed;
            }
        }
        return Caps.of(best);
    }

    private static Structure nearest(AudioInfo wanted, Structure choice) {
        Structure fixed = choice.fixateNearest("rate", wanted.rate())
                .fixateNearest("channels", wanted.channels())
                .fixateNearest("layout", wanted.layout().capsName());
        if (fixed.fields().get("format") instanceof ValueList formats) {
            fixed = fixed.with(
                    "format",
                    Collections.min(formats.values(), Comparator.comparingLong(name -> cost(wanted.format(), name))));
        }
        int channels = fixed.getInt("channels").orElse(wanted.channels());
        long mask = channels == wanted.channels() ? wanted.channelMask() : ChannelPosition.defaultMask(channels);
        if (fixed.fields().get("channel-mask") instanceof ValueList masks) {
            fixed = fixed.with(
                    "channel-mask",
                    Collections.min(masks.values(), Comparator.comparingInt(each -> distance(each, mask, channels))));
        } else if (!fixed.has("channel-mask") && (channels > 1 || mask != 0)) {
            fixed = fixed.with("channel-mask", new Bitmask(mask));
        }
        return fixed.fixate();
    }

    private static int distance(Object offered, long mask, int channels) {
        long bits = offered instanceof Bitmask given ? given.bits() : 0;
        return (bits == 0 || Long.bitCount(bits) == channels ? 0 : 64) + Long.bitCount(bits ^ mask);
    }

    private static long cost(AudioInfo wanted, Structure fixed) {
        int extra = fixed.getInt("channels").orElse(0) - wanted.channels();
        long mask = fixed.get("channel-mask", Bitmask.class).map(Bitmask::bits).orElse(0L);
        long cost = fixed.getInt("rate").orElse(0) == wanted.rate() ? 0 : 1;
        cost = cost << 12 | (extra < 0 ? AudioInfo.MAX_CHANNELS - extra : extra);
        cost = cost << 7 | Long.bitCount(mask ^ wanted.channelMask());
        cost = cost << 16 | cost(wanted.format(), fixed.getString("format").orElse(""));
        return cost << 1
                | (fixed.getString("layout").orElse("").equals(wanted.layout().capsName()) ? 0 : 1);
    }

    private static long cost(AudioFormat wanted, Object name) {
        AudioFormat format = AudioFormat.find(name.toString()).orElse(AudioFormat.U8);
        int spare = format.depth() - wanted.depth();
        // As in GStreamer: the same depth, or else the deepest, of the same kind if it can be.
        int cost = spare < 0
                ? 256 - spare
                : spare == 0 ? 0 : 64 - spare + (format.isFloat() == wanted.isFloat() ? 0 : 128);
        return cost * 16L
                + (format.isFloat() == wanted.isFloat() ? 0 : 8)
                + (format.isSigned() == wanted.isSigned() ? 0 : 4)
                + (format.byteOrder().equals(wanted.byteOrder()) ? 0 : 2)
                + (format.bytesPerSample() == wanted.bytesPerSample() ? 0 : 1);
    }
}
