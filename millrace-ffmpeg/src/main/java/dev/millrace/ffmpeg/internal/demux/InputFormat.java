package dev.millrace.ffmpeg.internal.demux;

import dev.millrace.caps.Caps;

/** The containers that can be read, each with its element. */
public enum InputFormat {
    MP4("qtdemux", "mov", "MP4 or QuickTime", "video/quicktime; video/mj2; audio/x-m4a; application/x-3gp"),
    MATROSKA(
            "matroskademux",
            "matroska",
            "Matroska or WebM",
            "video/x-matroska; audio/x-matroska; video/webm; audio/webm"),
    OGG("oggdemux", "ogg", "Ogg", "application/ogg; audio/ogg; video/ogg"),
    TS("tsdemux", "mpegts", "MPEG-TS", "video/mpegts"),
    PS("mpegpsdemux", "mpeg", "MPEG-PS", "video/mpeg,systemstream=true"),
    AVI("avidemux", "avi", "AVI", "video/x-msvideo"),
    FLV("flvdemux", "flv", "FLV", "video/x-flv"),
    ASF("asfdemux", "asf", "ASF", "video/x-ms-asf"),
    MXF("mxfdemux", "mxf", "MXF", "application/mxf"),
    NUT("avdemux_nut", "nut", "NUT", "application/x-nut"),
    REAL("rmdemux", "rm", "RealMedia", "application/vnd.rn-realmedia"),
    DV("dvdemux", "dv", "DV", "video/x-dv,systemstream=true"),
    IVF("ivfparse", "ivf", "IVF", "video/x-ivf"),
    ID3("id3demux", "mp3", "ID3-tagged audio", "application/x-id3"),
    AIFF("aiffparse", "aiff", "AIFF", "audio/x-aiff"),
    CAF("avdemux_caf", "caf", "CAF", "audio/x-caf"),
    AU("auparse", "au", "Sun audio", "audio/x-au"),
    W64("avdemux_w64", "w64", "Wave64", "audio/x-w64"),
    AMR("amrparse", "amr", "AMR", "audio/x-amr-nb-sh; audio/x-amr-wb-sh"),
    WAVPACK("wavpackparse", "wv", "WavPack", "audio/x-wavpack"),
    APE("avdemux_ape", "ape", "Monkey's Audio", "application/x-ape"),
    TTA("avdemux_tta", "tta", "True Audio", "audio/x-ttafile"),
    GIF("avdemux_gif", "gif", "GIF", "image/gif"),
    BMP("avdemux_bmp", "bmp_pipe", "BMP", "image/bmp"),
    TIFF("avdemux_tiff", "tiff_pipe", "TIFF", "image/tiff"),
    WEBP("avdemux_webp", "webp_pipe", "WebP", "image/webp");

    private final String element;
    private final String ffmpegName;
    private final String label;
    private final String caps;

    InputFormat(String element, String ffmpegName, String label, String caps) {
        this.element = element;
        this.ffmpegName = ffmpegName;
        this.label = label;
        this.caps = caps;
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

    /** Whether it holds just one stream, so that its element has the pad {@code src} from the start. */
    boolean isSingle() {
        return this == ID3 || element.endsWith("parse");
    }
}
