package dev.millrace.ffmpeg.internal.stream;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_AAC;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_AAC_LATM;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_AC3;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_ADPCM_G722;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_ADPCM_G726;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_ADPCM_IMA_WAV;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_ADPCM_MS;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_ALAC;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_AMR_NB;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_AMR_WB;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_ASS;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_AV1;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_DTS;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_EAC3;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_FFV1;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_FLAC;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_FLV1;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_GSM_MS;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_H263;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_H264;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_HEVC;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_MJPEG;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_MP1;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_MP2;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_MP3;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_MPEG1VIDEO;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_MPEG2VIDEO;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_MPEG4;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_NONE;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_OPUS;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_PCM_ALAW;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_PCM_F32BE;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_PCM_F32LE;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_PCM_F64BE;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_PCM_F64LE;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_PCM_MULAW;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_PCM_S16BE;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_PCM_S16LE;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_PCM_S24BE;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_PCM_S24LE;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_PCM_S32BE;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_PCM_S32LE;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_PCM_S8;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_PCM_U8;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_PNG;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_PRORES;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_RAWVIDEO;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_SPEEX;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_SUBRIP;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_THEORA;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_VORBIS;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_VP8;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_VP9;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_AUDIO;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_SUBTITLE;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_VIDEO;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.graph.PipelineException;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The codecs that have caps of their own. Any other that FFmpeg knows goes by name under an {@code OTHER} row. */
public enum Codec {
    H264(AV_CODEC_ID_H264, Kind.VIDEO, "H.264", "video/x-h264", "avdec_h264 openh264dec"),
    H265(AV_CODEC_ID_HEVC, Kind.VIDEO, "H.265", "video/x-h265", "avdec_h265"),
    VP8(AV_CODEC_ID_VP8, Kind.VIDEO, "VP8", "video/x-vp8", "vp8dec avdec_vp8"),
    VP9(AV_CODEC_ID_VP9, Kind.VIDEO, "VP9", "video/x-vp9", "vp9dec avdec_vp9"),
    AV1(AV_CODEC_ID_AV1, Kind.VIDEO, "AV1", "video/x-av1", "av1dec"),
    MPEG2(
            AV_CODEC_ID_MPEG2VIDEO,
            Kind.VIDEO,
            "MPEG-2 video",
            "video/mpeg,mpegversion=2,systemstream=false",
            "avdec_mpeg2video mpeg2dec"),
    MPEG1(
            AV_CODEC_ID_MPEG1VIDEO,
            Kind.VIDEO,
            "MPEG-1 video",
            "video/mpeg,mpegversion=1,systemstream=false",
            "avdec_mpeg1video"),
    MPEG4(AV_CODEC_ID_MPEG4, Kind.VIDEO, "MPEG-4 video", "video/mpeg,mpegversion=4,systemstream=false", "avdec_mpeg4"),
    H263(AV_CODEC_ID_H263, Kind.VIDEO, "H.263", "video/x-h263", "avdec_h263"),
    THEORA(AV_CODEC_ID_THEORA, Kind.VIDEO, "Theora", "video/x-theora", "theoradec"),
    SPARK(AV_CODEC_ID_FLV1, Kind.VIDEO, "Sorenson Spark", "video/x-flash-video,flvversion=1", "avdec_flv"),
    FFV1(AV_CODEC_ID_FFV1, Kind.VIDEO, "FFV1", "video/x-ffv,ffvversion=1", "avdec_ffv1"),
    PRORES(AV_CODEC_ID_PRORES, Kind.VIDEO, "ProRes", "video/x-prores", "avdec_prores"),
    RAW_VIDEO(AV_CODEC_ID_RAWVIDEO, Kind.VIDEO, "raw video", "video/x-raw,format={I420,YUY2,UYVY}", ""),
    JPEG(AV_CODEC_ID_MJPEG, Kind.IMAGE, "JPEG", "image/jpeg", "jpegdec avdec_mjpeg"),
    PNG(AV_CODEC_ID_PNG, Kind.IMAGE, "PNG", "image/png", "pngdec avdec_png"),
    MP3(AV_CODEC_ID_MP3, Kind.AUDIO, "MP3", "audio/mpeg,mpegversion=1,layer=3", "avdec_mp3"),
    MP2(AV_CODEC_ID_MP2, Kind.AUDIO, "MPEG layer 2 audio", "audio/mpeg,mpegversion=1,layer=2", "avdec_mp2float"),
    MP1(AV_CODEC_ID_MP1, Kind.AUDIO, "MPEG layer 1 audio", "audio/mpeg,mpegversion=1,layer=1", "avdec_mp1float"),
    AAC(
            AV_CODEC_ID_AAC,
            Kind.AUDIO,
            "AAC",
            "audio/mpeg,mpegversion={4,2},stream-format={raw,adts}",
            "avdec_aac faad fdkaacdec"),
    AAC_LATM(
            AV_CODEC_ID_AAC_LATM,
            Kind.AUDIO,
            "AAC in LATM",
            "audio/mpeg,mpegversion=4,stream-format=loas",
            "avdec_aac_latm"),
    OPUS(AV_CODEC_ID_OPUS, Kind.AUDIO, "Opus", "audio/x-opus", "avdec_opus"),
    VORBIS(AV_CODEC_ID_VORBIS, Kind.AUDIO, "Vorbis", "audio/x-vorbis", "vorbisdec avdec_vorbis"),
    FLAC(AV_CODEC_ID_FLAC, Kind.AUDIO, "FLAC", "audio/x-flac", "flacdec avdec_flac"),
    ALAC(AV_CODEC_ID_ALAC, Kind.AUDIO, "ALAC", "audio/x-alac", "avdec_alac"),
    AC3(AV_CODEC_ID_AC3, Kind.AUDIO, "AC-3", "audio/x-ac3", "avdec_ac3 a52dec"),
    EAC3(AV_CODEC_ID_EAC3, Kind.AUDIO, "E-AC-3", "audio/x-eac3", "avdec_eac3"),
    DTS(AV_CODEC_ID_DTS, Kind.AUDIO, "DTS", "audio/x-dts", "avdec_dca"),
    SPEEX(AV_CODEC_ID_SPEEX, Kind.AUDIO, "Speex", "audio/x-speex", "speexdec"),
    AMR(AV_CODEC_ID_AMR_NB, Kind.AUDIO, "AMR", "audio/AMR", "avdec_amrnb amrnbdec"),
    AMR_WB(AV_CODEC_ID_AMR_WB, Kind.AUDIO, "AMR-WB", "audio/AMR-WB", "avdec_amrwb amrwbdec"),
    MULAW(AV_CODEC_ID_PCM_MULAW, Kind.AUDIO, "mu-law audio", "audio/x-mulaw", "mulawdec"),
    ALAW(AV_CODEC_ID_PCM_ALAW, Kind.AUDIO, "A-law audio", "audio/x-alaw", "alawdec"),
    IMA_ADPCM(AV_CODEC_ID_ADPCM_IMA_WAV, Kind.AUDIO, "IMA ADPCM", "audio/x-adpcm,layout=dvi", "avdec_adpcm_ima_wav"),
    MS_ADPCM(AV_CODEC_ID_ADPCM_MS, Kind.AUDIO, "Microsoft ADPCM", "audio/x-adpcm,layout=microsoft", "avdec_adpcm_ms"),
    G726(AV_CODEC_ID_ADPCM_G726, Kind.AUDIO, "G.726", "audio/x-adpcm,layout=g726", "avdec_g726"),
    G722(AV_CODEC_ID_ADPCM_G722, Kind.AUDIO, "G.722", "audio/G722", "avdec_g722"),
    MS_GSM(AV_CODEC_ID_GSM_MS, Kind.AUDIO, "Microsoft GSM", "audio/ms-gsm", "avdec_gsm_ms"),
    S16LE(AV_CODEC_ID_PCM_S16LE),
    S16BE(AV_CODEC_ID_PCM_S16BE),
    S24LE(AV_CODEC_ID_PCM_S24LE),
    S24BE(AV_CODEC_ID_PCM_S24BE),
    S32LE(AV_CODEC_ID_PCM_S32LE),
    S32BE(AV_CODEC_ID_PCM_S32BE),
    F32LE(AV_CODEC_ID_PCM_F32LE),
    F32BE(AV_CODEC_ID_PCM_F32BE),
    F64LE(AV_CODEC_ID_PCM_F64LE),
    F64BE(AV_CODEC_ID_PCM_F64BE),
    U8(AV_CODEC_ID_PCM_U8),
    S8(AV_CODEC_ID_PCM_S8),
    SUBRIP(AV_CODEC_ID_SUBRIP, Kind.SUBTITLE, "SubRip", "text/x-raw,format=utf8", ""),
    ASS(AV_CODEC_ID_ASS, Kind.SUBTITLE, "ASS", "application/x-ass", ""),
    OTHER_VIDEO(AV_CODEC_ID_NONE, Kind.VIDEO, "any other video that FFmpeg knows", "video/x-ffmpeg", "avdec_video"),
    OTHER_AUDIO(AV_CODEC_ID_NONE, Kind.AUDIO, "any other audio that FFmpeg knows", "audio/x-ffmpeg", "avdec_audio"),
    OTHER_SUBTITLE(AV_CODEC_ID_NONE, Kind.SUBTITLE, "other subtitles", "subpicture/x-ffmpeg", "");

    private final int id;
    private final Kind kind;
    private final String label;
    private final String capsText;
    private final String decoders;

    @SuppressWarnings("ImmutableEnumChecker") // Parsed when first needed, as every start-up loads this table.
    private volatile @Nullable Caps caps;

    /** What a stream holds. */
    public enum Kind {
        VIDEO,
        IMAGE,
        AUDIO,
        SUBTITLE;

        public boolean isVisual() {
            return this == VIDEO || this == IMAGE;
        }
    }

    Codec(int id, Kind kind, String label, String capsText, String decoders) {
        this.id = id;
        this.kind = kind;
        this.label = label;
        this.capsText = capsText;
        this.decoders = decoders;
    }

    /** Raw audio in the format of the constant's name. */
    Codec(int id) {
        this(id, Kind.AUDIO, "PCM", "", "");
    }

    /** The row for a stream of FFmpeg's; empty for data and attachments. Raw video is among the others, as it may need unpacking. */
    public static Optional<Codec> of(int id, int mediaType) {
        for (Codec codec : values()) {
            if (codec.id == id && !codec.isOther() && codec != RAW_VIDEO) {
                return Optional.of(codec);
            }
        }
        return switch (mediaType) {
            case AVMEDIA_TYPE_VIDEO -> Optional.of(OTHER_VIDEO);
            case AVMEDIA_TYPE_AUDIO -> Optional.of(OTHER_AUDIO);
            case AVMEDIA_TYPE_SUBTITLE -> Optional.of(OTHER_SUBTITLE);
            default -> Optional.empty();
        };
    }

    /** The first row that fits the caps. */
    public static Codec of(Structure caps) {
        for (Codec codec : values()) {
            if ((codec.isRaw() || codec.capsText.startsWith(caps.name()))
                    && codec.caps().structure(0).intersect(caps).isPresent()) {
                return codec;
            }
        }
        throw new PipelineException("it knows no codec for " + caps.name());
    }

    /** Caps for a pad template. */
    public static Caps capsOf(Collection<Codec> codecs) {
        return Caps.of(codecs.stream().map(codec -> codec.caps().structure(0)).toList());
    }

    public int id() {
        return id;
    }

    public Kind kind() {
        return kind;
    }

    public String label() {
        return label;
    }

    public boolean isRaw() {
        return capsText.isEmpty();
    }

    public boolean isOther() {
        return id == AV_CODEC_ID_NONE;
    }

    /** The names of the elements that decode just this codec; the first is the one that is chosen automatically. */
    public List<String> decoders() {
        return decoders.isEmpty() ? List.of() : List.of(decoders.split(" ", -1));
    }

    public Caps caps() {
        Caps known = caps;
        if (known == null) {
            known = Caps.parse(isRaw() ? "audio/x-raw,layout=interleaved,format=" + name() : capsText);
            caps = known;
        }
        return known;
    }
}
