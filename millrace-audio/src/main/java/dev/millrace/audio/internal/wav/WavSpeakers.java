package dev.millrace.audio.internal.wav;

import dev.millrace.audio.AudioFormat;
import dev.millrace.audio.AudioInfo;
import dev.millrace.audio.ChannelPosition;
import java.util.ArrayList;
import java.util.List;

/** WAV's channel mask, whose bits, and so the order of whose channels, differ from ours beyond the ninth. */
final class WavSpeakers {
    private static final List<ChannelPosition> BY_BIT = List.of(
            ChannelPosition.FRONT_LEFT,
            ChannelPosition.FRONT_RIGHT,
            ChannelPosition.FRONT_CENTER,
            ChannelPosition.LFE1,
            ChannelPosition.REAR_LEFT,
            ChannelPosition.REAR_RIGHT,
            ChannelPosition.FRONT_LEFT_OF_CENTER,
            ChannelPosition.FRONT_RIGHT_OF_CENTER,
            ChannelPosition.REAR_CENTER,
            ChannelPosition.SIDE_LEFT,
            ChannelPosition.SIDE_RIGHT,
            ChannelPosition.TOP_CENTER,
            ChannelPosition.TOP_FRONT_LEFT,
            ChannelPosition.TOP_FRONT_CENTER,
            ChannelPosition.TOP_FRONT_RIGHT,
            ChannelPosition.TOP_REAR_LEFT,
            ChannelPosition.TOP_REAR_CENTER,
            ChannelPosition.TOP_REAR_RIGHT);

    private WavSpeakers() {}

    /** The positions of a file's channels, in its order; the usual ones if its mask names too few. */
    static List<ChannelPosition> positions(int wavMask, int channels) {
        List<ChannelPosition> named = new ArrayList<>();
        for (int bit = 0; bit < BY_BIT.size() && named.size() < channels; bit++) {
            if ((wavMask >> bit & 1) != 0) {
                named.add(BY_BIT.get(bit));
            }
        }
        return channels > 1 && named.size() == channels
                ? named
                : AudioInfo.of(AudioFormat.U8, 1, channels).positions();
    }

    /** WAV's mask for positions; 0 if it lacks one of them. */
    static int mask(List<ChannelPosition> positions) {
        int mask = 0;
        for (ChannelPosition position : positions) {
            if (!BY_BIT.contains(position)) {
                return 0;
            }
            mask |= 1 << BY_BIT.indexOf(position);
        }
        return mask;
    }
}
