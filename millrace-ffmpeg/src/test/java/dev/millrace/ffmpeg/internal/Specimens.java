package dev.millrace.ffmpeg.internal;

import static org.bytedeco.ffmpeg.global.avcodec.*;
import static org.bytedeco.ffmpeg.global.avformat.*;
import static org.bytedeco.ffmpeg.global.avutil.*;

import dev.millrace.ffmpeg.internal.av.Av;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVIOContext;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.javacpp.PointerPointer;

/** Writes files of noise with libavformat itself, since most formats that can be read have no element to write them. */
final class Specimens {
    private static final int APE_FRAMES = 20;
    private static final int APE_FRAME_BYTES = 4000;

    private Specimens() {}

    /** {@code encoders} are FFmpeg's names, one for each stream. */
    static byte[] write(Path file, String muxer, String... encoders) throws IOException {
        if (muxer.equals("ape")) {
            return monkeysAudio();
        }
        Av.load();
        AVFormatContext container = new AVFormatContext(null);
        Av.check(avformat_alloc_output_context2(container, null, muxer, file.toString()), "find " + muxer);
        List<Noise> streams =
                Stream.of(encoders).map(name -> new Noise(container, name)).toList();
        AVIOContext io = new AVIOContext(null);
        Av.check(avio_open(io, file.toString(), AVIO_FLAG_WRITE), "create " + file);
        container.pb(io);
        av_opt_set(container, "movflags", "faststart", AV_OPT_SEARCH_CHILDREN);
        Av.check(avformat_write_header(container, (PointerPointer<?>) null), "start " + muxer);
        int frames = muxer.equals("image2pipe") ? 1 : muxer.equals("dv") ? 3 : 75;
        for (int frame = 1; frame <= frames; frame++) {
            for (Noise stream : streams) {
                stream.writeUpTo(frame / 25.0);
            }
        }
        streams.forEach(Noise::finish);
        Av.check(av_write_trailer(container), "finish " + muxer);
        avio_close(io);
        avformat_free_context(container);
        return Files.readAllBytes(file);
    }

    private static final class Noise {
        private final Random random = new Random(1);
        private final AVFrame frame = av_frame_alloc();
        private final AVPacket packet = av_packet_alloc();
        private final AVFormatContext container;
        private final AVCodecContext encoder;
        private final AVStream stream;
        private long time;

        @SuppressWarnings("deprecation") // The lists of formats are simpler to read than their replacement.
        Noise(AVFormatContext container, String name) {
            this.container = container;
            AVCodec codec = Objects.requireNonNull(avcodec_find_encoder_by_name(name), name);
            encoder = avcodec_alloc_context3(codec);
            if (codec.type() == AVMEDIA_TYPE_VIDEO) {
                boolean dv = name.equals("dvvideo");
                encoder.width(dv ? 720 : 64)
                        .height(dv ? 576 : 48)
                        .time_base(av_make_q(1, 25))
                        .framerate(av_make_q(25, 1));
                encoder.pix_fmt(dv ? AV_PIX_FMT_YUV420P : codec.pix_fmts().get(0));
                frame.width(encoder.width()).height(encoder.height()).format(encoder.pix_fmt());
            } else {
                int rate = name.contains("amr") ? 8000 : name.contains("pcm") ? 16_000 : 48_000;
                encoder.sample_rate(rate).sample_fmt(codec.sample_fmts().get(0)).time_base(av_make_q(1, rate));
                encoder.bit_rate(name.contains("amr") ? 12_200 : 128_000);
                av_channel_layout_default(encoder.ch_layout(), 1);
                av_channel_layout_default(frame.ch_layout(), 1);
                frame.format(encoder.sample_fmt());
            }
            if ((container.oformat().flags() & AVFMT_GLOBALHEADER) != 0) {
                encoder.flags(encoder.flags() | AV_CODEC_FLAG_GLOBAL_HEADER);
            }
            Av.check(avcodec_open2(encoder, codec, (PointerPointer<?>) null), "open " + name);
            if (codec.type() == AVMEDIA_TYPE_AUDIO) {
                frame.nb_samples(encoder.frame_size() > 0 ? encoder.frame_size() : 1024);
            }
            av_frame_get_buffer(frame, 0);
            stream = avformat_new_stream(container, null)
                    .time_base(encoder.time_base())
                    .avg_frame_rate(encoder.framerate());
            avcodec_parameters_from_context(stream.codecpar(), encoder);
        }

        void writeUpTo(double seconds) {
            for (; time < Math.round(seconds * encoder.time_base().den()); time += Math.max(1, frame.nb_samples())) {
                av_frame_make_writable(frame);
                byte[] noise = new byte[(int) frame.buf(0).size()];
                for (int i = 0; i < noise.length; i++) {
                    // Below 0x40, any four of these are a quiet floating-point sample too.
                    noise[i] = (byte) random.nextInt(0x3f);
                }
                frame.buf(0).data().put(noise);
                encode(frame.pts(time));
            }
        }

        private void encode(AVFrame input) {
            Av.check(avcodec_send_frame(encoder, input), "encode");
            while (avcodec_receive_packet(encoder, packet) >= 0) {
                av_packet_rescale_ts(
                        packet.duration(Math.max(1, packet.duration())), encoder.time_base(), stream.time_base());
                Av.check(av_interleaved_write_frame(container, packet.stream_index(stream.index())), "write");
            }
        }

        void finish() {
            encode(null);
            avcodec_free_context(encoder);
            av_frame_free(frame);
            av_packet_free(packet);
        }
    }

    /** FFmpeg cannot write this format: a version 3.99 header and seek table, over frames that are not decoded. */
    private static byte[] monkeysAudio() {
        int start = 52 + 24 + 4 * APE_FRAMES;
        ByteBuffer file =
                ByteBuffer.allocate(start + APE_FRAMES * APE_FRAME_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        new Random(1).nextBytes(file.array());
        file.put("MAC ".getBytes(StandardCharsets.US_ASCII)).putInt(3990);
        // The sizes of the descriptor, header, seek table, WAV header, frames (64 bits) and tail; then a digest.
        file.putInt(52)
                .putInt(24)
                .putInt(4 * APE_FRAMES)
                .putInt(0)
                .putLong((long) APE_FRAMES * APE_FRAME_BYTES)
                .putInt(0);
        // Compression and flags; samples in a frame and in the last; frames; bits and channels; rate.
        file.position(52)
                .putShort((short) 2000)
                .putShort((short) 0)
                .putInt(4800)
                .putInt(4800)
                .putInt(APE_FRAMES);
        file.putShort((short) 16).putShort((short) 1).putInt(48_000);
        IntStream.range(0, APE_FRAMES).forEach(frame -> file.putInt(start + frame * APE_FRAME_BYTES));
        return file.array();
    }
}
