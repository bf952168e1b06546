import org.jspecify.annotations.NullMarked;

/** Raw video: pixel formats, views of frames, conversion, scaling and filters. */
@NullMarked
module dev.millrace.video {
    requires transitive dev.millrace.core;

    exports dev.millrace.video;
}
