package dev.millrace.ffmpeg.internal.av;

import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_alloc_context3;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_free_context;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;

import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avutil.AVFrame;

/**
 * One of libavcodec's encoders or decoders, with what carries data in and out. Not thread-safe.
 *
 * @param context the codec
 * @param packet for the coded side
 * @param frame for the raw side
 */
public record CodecSession(AVCodecContext context, AVPacket packet, AVFrame frame) implements AutoCloseable {
    /** A session whose context is still to be set up and opened. */
    public static CodecSession of(AVCodec codec) {
        return new CodecSession(
                Av.allocated(avcodec_alloc_context3(codec)),
                Av.allocated(av_packet_alloc()),
                Av.allocated(av_frame_alloc()));
    }

    @Override
    public void close() {
        avcodec_free_context(context);
        av_packet_free(packet);
        av_frame_free(frame);
    }
}
