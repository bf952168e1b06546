import org.jspecify.annotations.NullMarked;

/** The everyday jobs in one call, and the bins that choose demuxers and decoders by themselves. */
@NullMarked
module dev.millrace.media {
    requires transitive dev.millrace.core;
    requires transitive dev.millrace.elements;
    requires transitive dev.millrace.audio;
    requires transitive dev.millrace.video;
    requires static transitive java.desktop;
    // Only their elements are used, but jlink takes no module that is not required.
    requires dev.millrace.ffmpeg;
    requires dev.millrace.net;

    exports dev.millrace.media;

    provides dev.millrace.registry.Plugin with
            dev.millrace.media.internal.MediaPlugin,
            dev.millrace.media.internal.play.PlayPlugin;
}
