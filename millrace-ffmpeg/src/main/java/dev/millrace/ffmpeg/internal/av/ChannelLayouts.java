package dev.millrace.ffmpeg.internal.av;

import static org.bytedeco.ffmpeg.global.avutil.AV_CHANNEL_ORDER_NATIVE;
import static org.bytedeco.ffmpeg.global.avutil.AV_CHANNEL_ORDER_UNSPEC;
import static org.bytedeco.ffmpeg.global.avutil.av_channel_layout_default;
import static org.bytedeco.ffmpeg.global.avutil.av_channel_layout_from_mask;

import dev.millrace.caps.Bitmask;
import dev.millrace.caps.Structure;
import org.bytedeco.ffmpeg.avutil.AVChannelLayout;

/** Channel layouts, between FFmpeg's masks and those of caps. */
public final class ChannelLayouts {
    /** The most channels in a stream. */
    public static final int MOST = 64;

    /** For each bit of FFmpeg's mask, the bit in caps; -1 where using it would change the order of the channels. */
    private static final int[] BITS = {0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 11, -1, 12, 14, 13, 16, 20, 17};

    private static final long[] USUAL_MASKS = {0x4, 0x3, 0x7, 0x33, 0x37, 0x3f, 0x70f, 0x63f};

    private ChannelLayouts() {}

    /** Adds {@code channels}, and for more than two their mask, which is zero if their positions are unknown. */
    public static Structure describe(Structure caps, AVChannelLayout layout) {
        int count = layout.nb_channels();
        if (count <= 2) {
            return count > 0 ? caps.with("channels", count) : caps;
        }
        long theirs = layout.order() == AV_CHANNEL_ORDER_NATIVE ? layout.u_mask() : usualMask(layout);
        long mask = 0;
        for (int bit = 0; bit < BITS.length; bit++) {
            if ((theirs >> bit & 1) != 0 && BITS[bit] >= 0 && 1L << BITS[bit] > mask) {
                mask |= 1L << BITS[bit];
            }
        }
        return caps.with("channels", count).with("channel-mask", new Bitmask(Long.bitCount(mask) == count ? mask : 0));
    }

    private static long usualMask(AVChannelLayout layout) {
        if (layout.order() != AV_CHANNEL_ORDER_UNSPEC) {
            return 0;
        }
        try (AVChannelLayout usual = new AVChannelLayout().zero()) {
            av_channel_layout_default(usual, layout.nb_channels());
            return usual.u_mask();
        }
    }

    /** Fills a layout from caps; without a mask it is the usual one for the count. */
    public static void fill(AVChannelLayout layout, Structure caps) {
        int count = caps.getInt("channels").orElse(0);
        long mask = caps.get("channel-mask", Bitmask.class).map(Bitmask::bits).orElse(0L);
        long theirs = 0;
        for (int bit = 0; bit < BITS.length; bit++) {
            theirs |= BITS[bit] >= 0 ? (mask >> BITS[bit] & 1) << bit : 0;
        }
        if (count > 2 && Long.bitCount(theirs) == count) {
            av_channel_layout_from_mask(layout, theirs);
        } else if (count > 0) {
            av_channel_layout_default(layout, count);
        }
    }

    /** The layout that AAC and Opus assume for a count, with the surround channels at the back. */
    public static void fillUsual(AVChannelLayout layout, int count) {
        av_channel_layout_from_mask(layout, USUAL_MASKS[count - 1]);
    }
}
