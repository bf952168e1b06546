package dev.millrace.ffmpeg.internal.parse;

import dev.millrace.ffmpeg.internal.stream.Codec;
import java.util.List;

/** The parsers, each with its codecs. */
public enum ParsedFormat {
    H264("h264parse", "", Codec.H264),
    H265("h265parse", "", Codec.H265),
    MPEG_VIDEO("mpegvideoparse", "mpegvideo", Codec.MPEG2, Codec.MPEG1),
    MPEG4("mpeg4videoparse", "m4v", Codec.MPEG4),
    VP9("vp9parse", "", Codec.VP9),
    AV1("av1parse", "obu", Codec.AV1),
    JPEG("jpegparse", "", Codec.JPEG),
    PNG("pngparse", "", Codec.PNG),
    AAC("aacparse", "aac", Codec.AAC, Codec.AAC_LATM),
    MPEG_AUDIO("mpegaudioparse", "mp3", Codec.MP3, Codec.MP2, Codec.MP1),
    FLAC("flacparse", "flac", Codec.FLAC),
    AC3("ac3parse", "ac3", Codec.AC3, Codec.EAC3),
    DTS("dcaparse", "dts", Codec.DTS),
    OPUS("opusparse", "", Codec.OPUS),
    VORBIS("vorbisparse", "", Codec.VORBIS);

    private final String element;
    private final String fileFormat;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<Codec> codecs;

    ParsedFormat(String element, String fileFormat, Codec... codecs) {
        this.element = element;
        this.fileFormat = fileFormat;
        this.codecs = List.of(codecs);
    }

    public String element() {
        return element;
    }

    /** The usual one first. */
    public List<Codec> codecs() {
        return codecs;
    }

    /** FFmpeg's demuxer for a bare file, which brings length, tags and seeking; "" if it would add nothing. */
    String fileFormat() {
        return fileFormat;
    }
}
