package dev.millrace.ffmpeg.internal.encode;

import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_encoder_by_name;

import dev.millrace.caps.Caps;
import dev.millrace.ffmpeg.internal.av.Av;
import dev.millrace.ffmpeg.internal.stream.Codec;
import dev.millrace.graph.Element;
import dev.millrace.video.VideoInfo;

/** The encoders, each with its element, FFmpeg's name for it and the raw data that it takes. */
public enum EncoderKind {
    OPENH264("openh264enc", "libopenh264", Codec.H264, "format=I420"),
    X264("x264enc", "libx264", Codec.H264, "format={I420,NV12,Y42B,Y444,I420_10LE,I422_10LE,Y444_10LE}"),
    X265("x265enc", "libx265", Codec.H265, "format={I420,Y42B,Y444,I420_10LE,I422_10LE,Y444_10LE}"),
    VP8("vp8enc", "libvpx", Codec.VP8, "format=I420"),
    VP9("vp9enc", "libvpx-vp9", Codec.VP9, "format={I420,Y42B,Y444}"),
    AV1("av1enc", "libaom-av1", Codec.AV1, "format={I420,Y42B,Y444,I420_10LE}"),
    MPEG4("avenc_mpeg4", "mpeg4", Codec.MPEG4, "format=I420"),
    MPEG2("avenc_mpeg2video", "mpeg2video", Codec.MPEG2, "format={I420,Y42B}"),
    FFV1(
            "avenc_ffv1",
            "ffv1",
            Codec.FFV1,
            "format={I420,Y42B,Y444,A420,I420_10LE,I422_10LE,Y444_10LE,BGRx,BGRA,GRAY8,GRAY16_LE}"),
    JPEG("jpegenc", "mjpeg", Codec.JPEG, "format={I420,Y42B,Y444,NV12,NV21,YUY2,UYVY,RGB,BGR,RGBx,BGRx,GRAY8}"),
    PNG("pngenc", "png", Codec.PNG, "format={RGBA,RGB,GRAY8,GRAY16_LE}"),
    AAC(
            "avenc_aac",
            "aac",
            Codec.AAC,
            "format={F32LE,S16LE,S32LE},channels=[1,8],rate={48000,44100,96000,88200,64000,32000,24000,22050,16000,12000,11025,8000,7350}"),
    OPUS("opusenc", "libopus", Codec.OPUS, "format={F32LE,S16LE},channels=[1,8],rate={48000,24000,16000,12000,8000}"),
    MP3(
            "lamemp3enc",
            "libmp3lame",
            Codec.MP3,
            "format={S16LE,F32LE,S32LE},channels=[1,2],rate={44100,48000,32000,24000,22050,16000,12000,11025,8000}"),
    VORBIS("vorbisenc", "vorbis", Codec.VORBIS, "format={F32LE,S16LE,S32LE},channels=[1,2],rate=[1,200000]"),
    FLAC("flacenc", "flac", Codec.FLAC, "format={S16LE,S24LE,S32LE},channels=[1,8],rate=[1,655350]"),
    ALAC("avenc_alac", "alac", Codec.ALAC, "format={S16LE,S24LE,S32LE},channels=[1,2],rate=[1,384000]"),
    AC3("avenc_ac3", "ac3", Codec.AC3, "format={F32LE,S16LE,S32LE},channels=[1,6],rate={48000,44100,32000}"),
    MP2("avenc_mp2", "mp2", Codec.MP2, "format=S16LE,channels=[1,2],rate={44100,48000,32000,24000,22050,16000}"),
    MULAW("mulawenc", "pcm_mulaw", Codec.MULAW, "format=S16LE,channels=[1,2],rate=[8000,192000]"),
    ALAW("alawenc", "pcm_alaw", Codec.ALAW, "format=S16LE,channels=[1,2],rate=[8000,192000]");

    private final String element;
    private final String ffmpegName;
    private final Codec codec;
    private final String input;

    EncoderKind(String element, String ffmpegName, Codec codec, String input) {
        this.element = element;
        this.ffmpegName = ffmpegName;
        this.codec = codec;
        this.input = input;
    }

    public String element() {
        return element;
    }

    public Codec codec() {
        return codec;
    }

    /** Whether only the GPL build of FFmpeg has it. */
    public boolean needsGpl() {
        return this == X264 || this == X265;
    }

    /** Loads FFmpeg to find out. */
    public boolean isAvailable() {
        Av.load();
        return avcodec_find_encoder_by_name(ffmpegName) != null;
    }

    public Element create() {
        return codec.kind().isVisual() ? new VideoEncoder(this) : new AudioEncoder(this);
    }

    String ffmpegName() {
        return ffmpegName;
    }

    Caps input() {
        return codec.kind().isVisual()
                ? Caps.parse("video/x-raw," + input).intersectFirst(VideoInfo.templateCaps())
                : Caps.parse("audio/x-raw,layout=interleaved," + input);
    }

    Knobs knobs() {
        return switch (this) {
            case OPENH264 -> H26xKnobs.openH264();
            case X264 -> H26xKnobs.x264();
            case X265 -> H26xKnobs.x265();
            case VP8, VP9 -> VpxKnobs.vpx(this == VP9);
            case AV1 -> VpxKnobs.av1();
            case MPEG4, MPEG2 -> PictureKnobs.mpeg();
            case FFV1 -> PictureKnobs.ffv1();
            case JPEG -> PictureKnobs.jpeg();
            case PNG -> PictureKnobs.png();
            case AAC -> SoundKnobs.aac();
            case OPUS -> SoundKnobs.opus();
            case MP3 -> SoundKnobs.mp3();
            case VORBIS -> SoundKnobs.vorbis();
            case FLAC -> SoundKnobs.flac();
            case AC3, MP2 -> SoundKnobs.withBitrate();
            case ALAC, MULAW, ALAW -> new Knobs();
        };
    }
}
