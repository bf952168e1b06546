package dev.millrace.audio;

/** Where a channel's speaker stands. The channels of a stream are always in the order of their bits. */
public enum ChannelPosition {
    /** Ahead on the left. */
    FRONT_LEFT(0),
    /** Ahead on the right. */
    FRONT_RIGHT(1),
    /** Ahead in the middle. */
    FRONT_CENTER(2),
    /** The subwoofer, for low-frequency effects. */
    LFE1(3),
    /** Behind on the left. */
    REAR_LEFT(4),
    /** Behind on the right. */
    REAR_RIGHT(5),
    /** Between front left and front centre. */
    FRONT_LEFT_OF_CENTER(6),
    /** Between front centre and front right. */
    FRONT_RIGHT_OF_CENTER(7),
    /** Behind in the middle. */
    REAR_CENTER(8),
    /** A second subwoofer. */
    LFE2(9),
    /** Beside the listener on the left. */
    SIDE_LEFT(10),
    /** Beside the listener on the right. */
    SIDE_RIGHT(11),
    /** Ahead on the left, above ear height. */
    TOP_FRONT_LEFT(12),
    /** Ahead on the right, above ear height. */
    TOP_FRONT_RIGHT(13),
    /** Ahead in the middle, above ear height. */
    TOP_FRONT_CENTER(14),
    /** Straight overhead. */
    TOP_CENTER(15),
    /** Behind on the left, above ear height. */
    TOP_REAR_LEFT(16),
    /** Behind on the right, above ear height. */
    TOP_REAR_RIGHT(17),
    /** Beside the listener on the left, above ear height. */
    TOP_SIDE_LEFT(18),
    /** Beside the listener on the right, above ear height. */
    TOP_SIDE_RIGHT(19),
    /** Behind in the middle, above ear height. */
    TOP_REAR_CENTER(20),
    /** Ahead in the middle, below ear height. */
    BOTTOM_FRONT_CENTER(21),
    /** Ahead on the left, below ear height. */
    BOTTOM_FRONT_LEFT(22),
    /** Ahead on the right, below ear height. */
    BOTTOM_FRONT_RIGHT(23),
    /** Between front and side on the left. */
    WIDE_LEFT(24),
    /** Between front and side on the right. */
    WIDE_RIGHT(25),
    /** Between side and rear on the left. */
    SURROUND_LEFT(26),
    /** Between side and rear on the right. */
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
