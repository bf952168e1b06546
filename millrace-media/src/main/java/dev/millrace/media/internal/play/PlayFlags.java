package dev.millrace.media.internal.play;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/** What a playbin plays, and how. */
record PlayFlags(Set<Flag> flags) {
    static final PlayFlags DEFAULT = new PlayFlags(EnumSet.of(Flag.VIDEO, Flag.AUDIO));

    /** From the lowest bit up. */
    enum Flag {
        VIDEO,
        AUDIO,
        TEXT,
        VIS,
        /** Always so: the volume is set in software. */
        SOFT_VOLUME,
        NATIVE_AUDIO,
        NATIVE_VIDEO,
        DOWNLOAD,
        BUFFERING,
        DEINTERLACE,
        /** Chooses the means for a colour balance, of which a playbin has none to set. */
        SOFT_COLORBALANCE,
        /** Always so: a filter that is given is used. */
        FORCE_FILTERS,
        FORCE_SW_DECODERS;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** Names joined by {@code +}, or a number. */
    static PlayFlags parse(String text) {
        Set<Flag> flags = EnumSet.noneOf(Flag.class);
        for (String word : text.split("[+|]", -1)) {
            flags.addAll(named(word.strip()));
        }
        if (flags.contains(Flag.VIS)) {
            throw new IllegalArgumentException("there are no visualisations; leave out the flag vis (0x8)");
        } else if (flags.contains(Flag.DOWNLOAD)) {
            throw new IllegalArgumentException(
                    "nothing is downloaded to disk; replace the flag download (0x80) with buffering (0x100)");
        }
        return new PlayFlags(flags);
    }

    private static List<Flag> named(String word) {
        Flag[] all = Flag.values();
        long bits = word.matches("0[xX]\\p{XDigit}{1,15}|0|[1-9]\\d{0,15}") ? Long.decode(word) : -1;
        boolean isNumber = bits >> all.length == 0;
        List<Flag> found = new ArrayList<>();
        for (int bit = 0; bit < all.length; bit++) {
            if (isNumber ? (bits >> bit & 1) != 0 : all[bit].toString().equals(word)) {
                found.add(all[bit]);
            }
        }
        if (!isNumber && found.isEmpty()) {
            throw new IllegalArgumentException("\"" + word + "\" is not a flag; write video, audio or video+audio");
        }
        return found;
    }

    boolean has(Flag flag) {
        return flags.contains(flag);
    }

    /** What is asked for and not done. These are in GStreamer's default, which launch lines spell out to add a flag, so they are not refused. */
    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (has(Flag.TEXT)) {
            warnings.add("subtitles are not shown; leave out the flag text (0x4)");
        }
        if (has(Flag.DEINTERLACE)) {
            warnings.add("video is not deinterlaced; leave out the flag deinterlace (0x200)");
        }
        return warnings;
    }

    @Override
    public String toString() {
        return flags.isEmpty() ? "0" : flags.stream().map(Flag::toString).collect(Collectors.joining("+"));
    }
}
