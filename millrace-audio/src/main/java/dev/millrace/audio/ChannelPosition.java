package dev.millrace.audio;

/** Where a channel's speaker stands. The channels of a stream are always in the order of their bits. */
public enum ChannelPosition {
    FRONT_LEFT(0),
    FRONT_RIGHT(1),
    FRONT_CENTER(2),
    LFE1(3),
    REAR_LEFT(4),
    REAR_RIGHT(5),
    FRONT_LEFT_OF_CENTER(6),
    FRONT_RIGHT_OF_CENTER(7),
    REAR_CENTER(8),
    LFE2(9),
    SIDE_LEFT(10),
    SIDE_RIGHT(11),
    TOP_FRONT_LEFT(12),
    TOP_FRONT_RIGHT(13),
    TOP_FRONT_CENTER(14),
    TOP_CENTER(15),
    TOP_REAR_LEFT(16),
    TOP_REAR_RIGHT(17),
    TOP_SIDE_LEFT(18),
    TOP_SIDE_RIGHT(19),
    TOP_REAR_CENTER(20),
    BOTTOM_FRONT_CENTER(21),
    BOTTOM_FRONT_LEFT(22),
    BOTTOM_FRONT_RIGHT(23),
    WIDE_LEFT(24),
    WIDE_RIGHT(25),
    SURROUND_LEFT(26),
    SURROUND_RIGHT(27),
    /** The only channel of a stream; it has no bit. */
    MONO(-1),
    /** A channel that belongs to no speaker; it has no bit. */
    NONE(-1);

    private final int bit;

    ChannelPosition(int bit) {
        this.bit = bit;
    }

    /** Its bit in a channel mask, or 0. */
    public long mask() {
        return bit < 0 ? 0 : 1L << bit;
    }

    /** The usual mask for a number of channels, such as 5.1 for six; 0 for one channel or more than eight. */
    public static long defaultMask(int channels) {
        return switch (channels) {
            case 2 -> 0x3;
            case 3 -> 0xb;
            case 4 -> 0x33;
            case 5 -> 0x37;
            case 6 -> 0x3f;
            case 7 -> 0x13f;
            case 8 -> 0xc3f;
            default -> 0;
        };
    }
}
