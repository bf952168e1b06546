import org.jspecify.annotations.NullMarked;

/** Raw audio: formats, a view of samples, filters and WAV. */
@NullMarked
module dev.millrace.audio {
    requires transitive dev.millrace.core;
    requires static jdk.incubator.vector;

    exports dev.millrace.audio;

    provides dev.millrace.registry.Plugin with
            dev.millrace.audio.internal.AudioPlugin;
}
