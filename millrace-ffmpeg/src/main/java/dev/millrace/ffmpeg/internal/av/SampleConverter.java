package dev.millrace.ffmpeg.internal.av;

import static org.bytedeco.ffmpeg.global.avutil.av_channel_layout_default;
import static org.bytedeco.ffmpeg.global.swresample.swr_alloc_set_opts2;
import static org.bytedeco.ffmpeg.global.swresample.swr_convert;
import static org.bytedeco.ffmpeg.global.swresample.swr_free;
import static org.bytedeco.ffmpeg.global.swresample.swr_init;
import static org.bytedeco.ffmpeg.global.swresample.swr_set_matrix;

import org.bytedeco.ffmpeg.avutil.AVChannelLayout;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.swresample.SwrContext;
import org.bytedeco.javacpp.Pointer;

/** Changes the sample format and interleaving of FFmpeg's frames, at the same rate. Not thread-safe. */
public final class SampleConverter implements AutoCloseable {
    private final SwrContext context = new SwrContext((Pointer) null);

    /** The channels keep their order; one may become two, and two one. */
    public SampleConverter(int fromFormat, int fromChannels, int toFormat, int toChannels, int rate) {
        try (AVChannelLayout from = new AVChannelLayout().zero();
                AVChannelLayout to = new AVChannelLayout().zero()) {
            av_channel_layout_default(from, fromChannels);
            av_channel_layout_default(to, toChannels);
            Av.check(
                    swr_alloc_set_opts2(context, to, toFormat, rate, from, fromFormat, rate, 0, null),
                    "convert samples");
        }
        if (fromChannels != toChannels) {
            swr_set_matrix(context, fromChannels == 1 ? new double[] {1, 1} : new double[] {0.5, 0.5}, fromChannels);
        }
        int result = swr_init(context);
        if (result < 0) {
            close();
            Av.check(result, "convert " + fromChannels + " channels of samples");
        }
    }

    /** Converts all samples of one frame into another that has room for them. */
    public void convert(AVFrame from, AVFrame to) {
        Av.check(
                swr_convert(context, to.extended_data(), from.nb_samples(), from.extended_data(), from.nb_samples()),
                "convert samples");
    }

    @Override
    public void close() {
        swr_free(context);
    }
}
