package dev.millrace.media.internal.play;

import java.util.List;

/** The kinds of stream that a playbin plays. */
record PlayFlags(boolean video, boolean audio) {
    static final PlayFlags BOTH = new PlayFlags(true, true);

    /** GStreamer's flags from the lowest bit up. Launch lines name the others along with these two, so they are read. */
    private static final List<String> NAMES = List.of(
            "video",
            "audio",
            "text",
            "vis",
            "soft-volume",
            "native-audio",
            "native-video",
            "download",
            "buffering",
            "deinterlace",
            "soft-colorbalance",
            "force-filters",
            "force-sw-decoders");

    /** Names joined by {@code +}, or a number. */
    static PlayFlags parse(String text) {
        long bits = 0;
        for (String word : text.split("[+|]", -1)) {
            int index = NAMES.indexOf(word.strip());
            try {
                bits |= index >= 0 ? 1L << index : Long.decode(word.strip());
            } catch (NumberFormatException e) {
                throw new IllegalArgumentException(
                        "\"" + word + "\" is not a flag; write video, audio or video+audio", e);
            }
        }
        return new PlayFlags((bits & 1) != 0, (bits & 2) != 0);
    }

    @Override
    public String toString() {
        return video && audio ? "video+audio" : video ? "video" : audio ? "audio" : "0";
    }
}
