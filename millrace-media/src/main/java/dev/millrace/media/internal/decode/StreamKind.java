package dev.millrace.media.internal.decode;

import dev.millrace.caps.Caps;

/** What a stream carries, in the order in which outputs appear. */
public enum StreamKind {
    VIDEO,
    AUDIO,
    OTHER;

    /** Still images count as video. */
    public static StreamKind of(Caps caps) {
        String type = caps.size() == 0 ? "" : caps.structure(0).name();
        return type.startsWith("video/") || type.startsWith("image/")
                ? VIDEO
                : type.startsWith("audio/") ? AUDIO : OTHER;
    }

    /** Whether the caps are of uncompressed pictures or sound. */
    public static boolean isRaw(Caps caps) {
        return of(caps) != OTHER && caps.structure(0).name().endsWith("/x-raw");
    }
}
