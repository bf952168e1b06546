package dev.millrace.ffmpeg.internal.av;

import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_unref;
import static org.bytedeco.ffmpeg.global.swscale.SWS_ACCURATE_RND;
import static org.bytedeco.ffmpeg.global.swscale.SWS_BICUBIC;
import static org.bytedeco.ffmpeg.global.swscale.SWS_FULL_CHR_H_INP;
import static org.bytedeco.ffmpeg.global.swscale.SWS_FULL_CHR_H_INT;
import static org.bytedeco.ffmpeg.global.swscale.sws_alloc_context;
import static org.bytedeco.ffmpeg.global.swscale.sws_free_context;
import static org.bytedeco.ffmpeg.global.swscale.sws_scale_frame;

import dev.millrace.video.VideoInfo;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.swscale.SwsContext;

/** Changes the format, range and matrix of FFmpeg's frames. One thread at a time may use it. */
public final class Scaler implements AutoCloseable {
    private final SwsContext context = Av.allocated(sws_alloc_context());
    private final AVFrame result = Av.allocated(av_frame_alloc());

    public Scaler() {
        context.flags(SWS_BICUBIC | SWS_ACCURATE_RND | SWS_FULL_CHR_H_INT | SWS_FULL_CHR_H_INP);
    }

    /** The frame as {@code target} describes it; the result is borrowed until the next call. */
    public AVFrame convert(AVFrame frame, VideoInfo target) {
        av_frame_unref(result);
        Pixels.allocate(result, target);
        // With equal transfer functions, primaries and fields, swscale leaves those alone.
        frame.color_trc(result.color_trc()).color_primaries(result.color_primaries());
        frame.flags(frame.flags() & ~AVFrame.AV_FRAME_FLAG_INTERLACED);
        Av.check(sws_scale_frame(context, result, frame), "convert a picture to " + target.format());
        return result;
    }

    @Override
    public void close() {
        av_frame_free(result);
        sws_free_context(context);
    }
}
