package dev.millrace.audio;

/** How the channels of a buffer are arranged. */
public enum AudioLayout {
    /** Frame after frame, each with one sample of every channel. */
    INTERLEAVED("interleaved"),
    /** Planar: all samples of one channel and then all of the next, with no gaps. */
    NON_INTERLEAVED("non-interleaved");

    private final String capsName;

    AudioLayout(String capsName) {
        this.capsName = capsName;
    }

    /** Its {@code layout} in caps. */
    public String capsName() {
        return capsName;
    }
}
