import org.jspecify.annotations.NullMarked;

/** Codecs, parsers, demuxers and muxers from FFmpeg. It exports nothing: its elements are found by name. */
@NullMarked
module dev.millrace.ffmpeg {
    requires dev.millrace.audio;
    requires dev.millrace.core;
    requires dev.millrace.video;
    requires org.bytedeco.ffmpeg;
    requires org.bytedeco.javacpp;

    provides dev.millrace.registry.Plugin with
            dev.millrace.ffmpeg.internal.FfmpegPlugin;
}
