import org.jspecify.annotations.NullMarked;

/** The everyday jobs in one call, and the bins that choose demuxers and decoders by themselves. */
@NullMarked
module dev.millrace.media {
    requires transitive dev.millrace.core;
    requires transitive dev.millrace.elements;

    provides dev.millrace.registry.Plugin with
            dev.millrace.media.internal.MediaPlugin;
}
