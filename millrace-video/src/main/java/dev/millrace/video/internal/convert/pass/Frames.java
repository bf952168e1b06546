package dev.millrace.video.internal.convert.pass;

import java.util.List;

/** The two frames of a conversion, as one thread may use them. */
public interface Frames extends AutoCloseable {
    List<Plane> source();

    List<Plane> target();

    /** The same frames for the calling thread, which closes them. */
    Frames forThisThread();

    @Override
    void close();
}
