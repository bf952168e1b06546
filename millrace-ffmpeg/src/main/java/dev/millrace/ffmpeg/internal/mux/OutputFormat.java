package dev.millrace.ffmpeg.internal.mux;

import dev.millrace.caps.Caps;
import dev.millrace.ffmpeg.internal.stream.Codec;
import java.util.stream.Stream;

/** The containers that can be written, each with its element and the codecs that it holds. */
public enum OutputFormat {
    MP4(
            "mp4mux",
            "mp4",
            "MP4",
            "video/quicktime,variant=iso",
            "H264 H265 AV1 VP9 MPEG4 MPEG2 JPEG",
            "AAC MP3 OPUS FLAC ALAC AC3 EAC3"),
    MOV(
            "qtmux",
            "mov",
            "QuickTime",
            "video/quicktime,variant=apple",
            "H264 H265 MPEG4 MPEG2 H263 PRORES FFV1 JPEG PNG",
            "AAC MP3 MP2 ALAC AC3 EAC3 AMR MULAW ALAW S16LE S16BE S24LE S24BE S32LE S32BE F32LE F32BE U8"),
    MATROSKA(
            "matroskamux",
            "matroska",
            "Matroska",
            "video/x-matroska",
            "H264 H265 VP8 VP9 AV1 MPEG4 MPEG2 MPEG1 THEORA FFV1 PRORES JPEG PNG OTHER_VIDEO RAW_VIDEO",
            "AAC MP3 MP2 MP1 OPUS VORBIS FLAC ALAC AC3 EAC3 DTS MULAW ALAW S16LE S16BE S24LE S24BE S32LE S32BE F32LE F64LE U8 OTHER_AUDIO"),
    WEBM("webmmux", "webm", "WebM", "video/webm", "VP8 VP9 AV1", "OPUS VORBIS"),
    OGG("oggmux", "ogg", "Ogg", "application/ogg", "THEORA VP8", "OPUS VORBIS FLAC SPEEX"),
    TS(
            "mpegtsmux",
            "mpegts",
            "MPEG-TS",
            "video/mpegts,systemstream=true",
            "H264 H265 MPEG2 MPEG1 MPEG4",
            "AAC MP3 MP2 OPUS AC3 EAC3 DTS"),
    FLV("flvmux", "flv", "FLV", "video/x-flv", "H264 SPARK", "AAC MP3 MULAW ALAW"),
    AVI(
            "avimux",
            "avi",
            "AVI",
            "video/x-msvideo",
            "H264 MPEG4 MPEG2 VP8 FFV1 JPEG PNG RAW_VIDEO",
            "MP3 MP2 AC3 AAC MULAW ALAW S16LE U8"),
    ID3("id3v2mux", "mp3", "MP3 with tags and exact length", "application/x-id3", "", "MP3"),
    XING("xingmux", "mp3", "MP3 with its exact length", "audio/mpeg,mpegversion=1,layer=3", "", "MP3");

    private final String element;
    private final String ffmpegName;
    private final String label;
    private final String caps;
    private final String video;
    private final String audio;

    OutputFormat(String element, String ffmpegName, String label, String caps, String video, String audio) {
        this.element = element;
        this.ffmpegName = ffmpegName;
        this.label = label;
        this.caps = caps;
        this.video = video;
        this.audio = audio;
    }

    public String element() {
        return element;
    }

    public String label() {
        return label;
    }

    String ffmpegName() {
        return ffmpegName;
    }

    Caps caps() {
        return Caps.parse(caps);
    }

    Caps video() {
        return capsOf(video);
    }

    Caps audio() {
        return capsOf(audio);
    }

    private static Caps capsOf(String names) {
        return names.isEmpty()
                ? Caps.EMPTY
                : Codec.capsOf(
                        Stream.of(names.split(" ", -1)).map(Codec::valueOf).toList());
    }

    /** Whether it is of the MP4 family, whose edit lists can hide what comes before time zero. */
    boolean isIso() {
        return this == MP4 || this == MOV;
    }

    boolean isMatroska() {
        return this == MATROSKA || this == WEBM;
    }

    /** The stream formats that it stores, where a codec has several. */
    Caps stored() {
        return Caps.parse(
                this == TS || this == AVI
                        ? "video/x-h264,stream-format=byte-stream; video/x-h265,stream-format=byte-stream; audio/mpeg,stream-format="
                                + (this == TS ? "adts" : "raw")
                        : "video/x-h264,stream-format=avc; video/x-h265,stream-format=hvc1; audio/mpeg,stream-format=raw");
    }
}
