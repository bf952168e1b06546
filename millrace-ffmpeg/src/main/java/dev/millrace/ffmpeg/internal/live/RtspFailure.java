package dev.millrace.ffmpeg.internal.live;

/** A session cannot begin or go on. The message gives the cause and the mend, and never credentials. */
final class RtspFailure extends Exception {
    private static final long serialVersionUID = 1;

    /** What trying again would bring. */
    enum Kind {
        /** The server answers but its packets do not come, as when a firewall stops UDP. */
        NO_PACKETS,
        /** It may pass. */
        PASSING,
        /** The server lacks the stream, which is a mistake unless it had it before. */
        NOT_FOUND,
        LASTING
    }

    final Kind kind;

    RtspFailure(Kind kind, String message) {
        super(message);
        this.kind = kind;
    }
}
