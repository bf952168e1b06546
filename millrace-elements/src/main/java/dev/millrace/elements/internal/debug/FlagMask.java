package dev.millrace.elements.internal.debug;

import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Buffer flags as launch lines write them: {@code delta-unit+gap}, or GStreamer's bits as a number.
 *
 * @param flags the flags
 */
record FlagMask(Set<BufferFlag> flags) {
    static final FlagMask NONE = new FlagMask(Set.of());

    static FlagMask parse(String text) {
        Set<BufferFlag> flags = EnumSet.noneOf(BufferFlag.class);
        for (String word : text.split("[+|]", -1)) {
            String name = word.strip();
            boolean known = name.isEmpty() || name.equals("none");
            int bits = name.matches("0x\\p{XDigit}{1,7}|\\d{1,9}") ? Integer.decode(name) : -1;
            int seen = 0;
            for (BufferFlag flag : BufferFlag.values()) {
                if (name.equals(nick(flag)) || (bits > 0 && (bits & bit(flag)) != 0)) {
                    flags.add(flag);
                    seen |= bit(flag);
                    known = bits < 0;
                }
            }
            if (!known && seen != bits) {
                throw new IllegalArgumentException("\"" + name + "\" is no buffer flag; there are "
                        + new FlagMask(EnumSet.allOf(BufferFlag.class)));
            }
        }
        return new FlagMask(flags);
    }

    private static String nick(BufferFlag flag) {
        return flag.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    private static int bit(BufferFlag flag) {
        return switch (flag) {
            case DECODE_ONLY -> 0x20;
            case DISCONT -> 0x40;
            case RESYNC -> 0x80;
            case CORRUPTED -> 0x100;
            case MARKER -> 0x200;
            case HEADER -> 0x400;
            case GAP -> 0x800;
            case DROPPABLE -> 0x1000;
            case DELTA_UNIT -> 0x2000;
            case SYNC_AFTER -> 0x8000;
        };
    }

    /** Whether it has any flags, and the buffer has them all. */
    boolean matches(Buffer buffer) {
        return !flags.isEmpty() && flags.stream().allMatch(buffer::has);
    }

    @Override
    public String toString() {
        return flags.isEmpty() ? "none" : flags.stream().map(FlagMask::nick).collect(Collectors.joining("+"));
    }
}
