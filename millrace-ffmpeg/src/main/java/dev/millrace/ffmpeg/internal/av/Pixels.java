package dev.millrace.ffmpeg.internal.av;

import static org.bytedeco.ffmpeg.global.avutil.AVCHROMA_LOC_UNSPECIFIED;
import static org.bytedeco.ffmpeg.global.avutil.AVPALETTE_SIZE;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_ABGR;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_ARGB;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_BGR0;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_BGR24;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_BGRA;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_FLAG_ALPHA;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_FLAG_PAL;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_FLAG_RGB;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_FLAG_XYZ;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_GBRP;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_GRAY16LE;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_GRAY8;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_NV12;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_NV21;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_P010LE;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_RGB0;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_RGB24;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_RGBA;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_UYVY422;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_YUV420P;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_YUV420P10LE;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_YUV422P;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_YUV422P10LE;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_YUV444P;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_YUV444P10LE;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_YUVA420P;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_YUVJ420P;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_YUVJ422P;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_YUVJ444P;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_YUYV422;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_get_buffer;
import static org.bytedeco.ffmpeg.global.avutil.av_pix_fmt_desc_get;

import dev.millrace.video.Colorimetry;
import dev.millrace.video.VideoFormat;
import dev.millrace.video.VideoFrame;
import dev.millrace.video.VideoInfo;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.stream.IntStream;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVPixFmtDescriptor;

/** Pixel formats and pictures, between FFmpeg's terms and ours. */
public final class Pixels {
    private static final Map<Integer, VideoFormat> FORMATS = new LinkedHashMap<>();

    static {
        add(VideoFormat.I420, AV_PIX_FMT_YUV420P, AV_PIX_FMT_YUVJ420P);
        add(VideoFormat.Y42B, AV_PIX_FMT_YUV422P, AV_PIX_FMT_YUVJ422P);
        add(VideoFormat.Y444, AV_PIX_FMT_YUV444P, AV_PIX_FMT_YUVJ444P);
        add(VideoFormat.I420_10LE, AV_PIX_FMT_YUV420P10LE);
        add(VideoFormat.I422_10LE, AV_PIX_FMT_YUV422P10LE);
        add(VideoFormat.Y444_10LE, AV_PIX_FMT_YUV444P10LE);
        add(VideoFormat.P010_10LE, AV_PIX_FMT_P010LE);
        add(VideoFormat.A420, AV_PIX_FMT_YUVA420P);
        add(VideoFormat.NV12, AV_PIX_FMT_NV12);
        add(VideoFormat.NV21, AV_PIX_FMT_NV21);
        add(VideoFormat.YUY2, AV_PIX_FMT_YUYV422);
        add(VideoFormat.UYVY, AV_PIX_FMT_UYVY422);
        add(VideoFormat.RGB, AV_PIX_FMT_RGB24);
        add(VideoFormat.BGR, AV_PIX_FMT_BGR24);
        add(VideoFormat.RGBA, AV_PIX_FMT_RGBA);
        add(VideoFormat.BGRA, AV_PIX_FMT_BGRA);
        add(VideoFormat.ARGB, AV_PIX_FMT_ARGB);
        add(VideoFormat.ABGR, AV_PIX_FMT_ABGR);
        add(VideoFormat.RGBx, AV_PIX_FMT_RGB0);
        add(VideoFormat.BGRx, AV_PIX_FMT_BGR0);
        add(VideoFormat.GBR, AV_PIX_FMT_GBRP);
        add(VideoFormat.GRAY8, AV_PIX_FMT_GRAY8);
        add(VideoFormat.GRAY16_LE, AV_PIX_FMT_GRAY16LE);
    }

    private Pixels() {}

    private static void add(VideoFormat format, int... pixelFormats) {
        for (int pixelFormat : pixelFormats) {
            FORMATS.put(pixelFormat, format);
        }
    }

    /** The formats that FFmpeg has too. */
    public static VideoFormat[] shared() {
        return new LinkedHashSet<>(FORMATS.values()).toArray(new VideoFormat[0]);
    }

    public static boolean isShared(int pixelFormat) {
        return FORMATS.containsKey(pixelFormat);
    }

    public static int pixelFormat(VideoFormat format) {
        for (Map.Entry<Integer, VideoFormat> entry : FORMATS.entrySet()) {
            if (entry.getValue() == format) {
                return entry.getKey();
            }
        }
        throw new IllegalArgumentException("FFmpeg has no format " + format);
    }

    /** Our format with the frame's layout, or else the one that loses least of it. */
    public static VideoFormat nearest(AVFrame frame) {
        VideoFormat same = FORMATS.get(frame.format());
        if (same != null) {
            return same;
        }
        AVPixFmtDescriptor layout = av_pix_fmt_desc_get(frame.format());
        boolean deep = layout.comp(0).depth() > 8;
        if ((layout.flags() & AV_PIX_FMT_FLAG_PAL) != 0) {
            int[] palette = Av.view(frame.data(1), AVPALETTE_SIZE).toArray(ValueLayout.JAVA_INT_UNALIGNED);
            return IntStream.of(palette).allMatch(colour -> colour >>> 24 == 0xff) ? VideoFormat.RGB : VideoFormat.RGBA;
        } else if ((layout.flags() & AV_PIX_FMT_FLAG_ALPHA) != 0) {
            return VideoFormat.RGBA;
        } else if ((layout.flags() & (AV_PIX_FMT_FLAG_RGB | AV_PIX_FMT_FLAG_XYZ)) != 0) {
            return VideoFormat.RGB;
        } else if (layout.nb_components() == 1) {
            return deep ? VideoFormat.GRAY16_LE : VideoFormat.GRAY8;
        } else if (layout.log2_chroma_w() == 0) {
            return deep ? VideoFormat.Y444_10LE : VideoFormat.Y444;
        } else if (layout.log2_chroma_h() == 0) {
            return deep ? VideoFormat.I422_10LE : VideoFormat.Y42B;
        }
        return deep ? VideoFormat.I420_10LE : VideoFormat.I420;
    }

    /** Gives an empty frame the size, format and colours of {@code info}, and room for its pixels. */
    public static void allocate(AVFrame frame, VideoInfo info) {
        Colorimetry colours = info.colorimetry();
        frame.format(pixelFormat(info.format())).width(info.width()).height(info.height());
        frame.color_range(Colours.range(colours)).colorspace(Colours.matrix(colours));
        frame.color_trc(Colours.transfer(colours)).color_primaries(Colours.primaries(colours));
        frame.chroma_location(
                info.format().isYuv() ? Colours.chromaLocation(info.chromaSite()) : AVCHROMA_LOC_UNSPECIFIED);
        Av.set(frame.sample_aspect_ratio(), info.pixelAspectRatio());
        Av.check(av_frame_get_buffer(frame, 0), "make room for a picture");
    }

    /** Copies the pixels of a frame of FFmpeg's to one of ours of the same format, or back. */
    public static void copy(AVFrame theirs, VideoFrame ours, boolean toOurs) {
        VideoFormat format = ours.format();
        int width = Math.min(theirs.width(), ours.width());
        for (int plane = 0; plane < format.planes(); plane++) {
            int rowBytes = format.rowBytes(plane, width);
            int rows = format.rows(plane, Math.min(theirs.height(), ours.height()));
            long stride = theirs.linesize(plane);
            long lowest = Math.min(0, stride * (rows - 1));
            MemorySegment foreign =
                    Av.view(theirs.data(plane).address() + lowest, Math.abs(stride) * (rows - 1) + rowBytes);
            MemorySegment own = ours.plane(plane);
            long ownStride = ours.stride(plane);
            for (int row = 0; row < rows; row++) {
                if (toOurs) {
                    MemorySegment.copy(foreign, row * stride - lowest, own, row * ownStride, rowBytes);
                } else {
                    MemorySegment.copy(own, row * ownStride, foreign, row * stride - lowest, rowBytes);
                }
            }
        }
    }
}
