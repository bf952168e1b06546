package dev.millrace.ffmpeg.internal.decode;

/** What has gone wrong in one run of a decoder. Used on the thread that pushes. */
final class DamageLog {
    private boolean decodedAny;
    private int errorsInARow;
    private String firstCause = "";
    private boolean warned;

    /** Gives how many errors there have been since the last sound frame. */
    int noteError(String cause) {
        firstCause = firstCause.isEmpty() ? cause : firstCause;
        return ++errorsInARow;
    }

    void noteFrame(boolean damaged) {
        decodedAny = true;
        errorsInARow = damaged ? errorsInARow : 0;
    }

    /** True once. Until a frame has come out it is open whether the stream is damaged or is of another type. */
    boolean takeWarning() {
        boolean due = decodedAny && !warned && !firstCause.isEmpty();
        warned |= due;
        return due;
    }

    boolean hasDecodedAny() {
        return decodedAny;
    }

    /** Empty if there has been no error. */
    String firstCause() {
        return firstCause;
    }
}
