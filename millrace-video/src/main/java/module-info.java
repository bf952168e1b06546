import org.jspecify.annotations.NullMarked;

/** Raw video: pixel formats, views of frames, conversion, scaling and filters. */
@NullMarked
module dev.millrace.video {
    requires transitive dev.millrace.core;
    requires static transitive java.desktop;
    requires static jdk.incubator.vector;

    exports dev.millrace.video;

    provides dev.millrace.registry.Plugin with
            dev.millrace.video.internal.convert.ConvertPlugin,
            dev.millrace.video.internal.fx.VideoEffectsPlugin;
}
