package dev.millrace.ffmpeg.internal.bitstream;

import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_parser_close;
import static org.bytedeco.ffmpeg.global.avcodec.av_parser_init;
import static org.bytedeco.ffmpeg.global.avcodec.av_parser_parse2;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_alloc_context3;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_free_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_get_type;
import static org.bytedeco.ffmpeg.global.avutil.AV_PICTURE_TYPE_I;

import dev.millrace.caps.Structure;
import dev.millrace.ffmpeg.internal.av.Av;
import dev.millrace.ffmpeg.internal.av.ChannelLayouts;
import dev.millrace.ffmpeg.internal.stream.Codec;
import dev.millrace.ffmpeg.internal.stream.Packets;
import dev.millrace.ffmpeg.internal.stream.StreamCaps;
import dev.millrace.memory.Account;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.time.ClockTime;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVCodecParserContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.javacpp.PointerPointer;
import org.jspecify.annotations.Nullable;

/** Splits a stream with FFmpeg's parser for its codec. */
final class ParserSplitter implements Splitter {
    private static final int H264_BASELINE = 66;

    private final Account account;
    private final Codec codec;
    private final AVCodecParserContext parser;
    private final AVCodecContext context;
    private final AVPacket input;
    private final PointerPointer<BytePointer> found;
    private final IntPointer foundSize;
    private long pending;

    ParserSplitter(Structure caps, Account account) {
        Av.load();
        this.account = account;
        codec = Codec.of(caps);
        parser = Av.allocated(av_parser_init(codec.id()));
        context = Av.allocated(avcodec_alloc_context3(null));
        context.codec_id(codec.id()).codec_type(avcodec_get_type(codec.id()));
        input = Av.allocated(av_packet_alloc());
        found = new PointerPointer<>(1);
        foundSize = new IntPointer(1);
        if (StreamCaps.isFramed(caps)) {
            parser.flags(parser.flags() | AVCodecParserContext.PARSER_FLAG_COMPLETE_FRAMES);
        }
    }

    @Override
    public void feed(Buffer piece, Consumer<Buffer> packets) {
        Packets.fill(input, piece, 0);
        long pts = Packets.known(piece.pts());
        long dts = Packets.known(piece.dts());
        pending += input.size();
        for (int at = 0; at < input.size(); ) {
            at += parse(input.data().position(at), input.size() - at, pts, dts, packets);
            pts = Av.NO_TIME;
            dts = Av.NO_TIME;
        }
        Splitter.checkLength(pending);
    }

    @Override
    public boolean finish(Consumer<Buffer> packets) {
        do {
            parse(null, 0, Av.NO_TIME, Av.NO_TIME, packets);
        } while (foundSize.get() > 0);
        return true;
    }

    private int parse(@Nullable BytePointer data, int size, long pts, long dts, Consumer<Buffer> packets) {
        int used = av_parser_parse2(parser, context, found, foundSize, data, size, pts, dts, -1);
        if (foundSize.get() > 0) {
            pending = 0;
            boolean audio = codec.kind() == Codec.Kind.AUDIO;
            boolean key =
                    parser.key_frame() == 1 || (parser.key_frame() < 0 && parser.pict_type() == AV_PICTURE_TYPE_I);
            packets.accept(Packets.copyOf(Av.view(found.get(0), foundSize.get()), account)
                    .setPts(Math.max(ClockTime.NONE, parser.pts()))
                    .setDts(Math.max(ClockTime.NONE, parser.dts()))
                    .setDuration(
                            audio && parser.duration() > 0 && context.sample_rate() > 0
                                    ? Packets.nanos(parser.duration(), context.sample_rate())
                                    : ClockTime.NONE)
                    .set(BufferFlag.DELTA_UNIT, !audio && !key));
        }
        return used;
    }

    @Override
    public Structure describe(Structure caps) {
        if (codec.kind() == Codec.Kind.AUDIO) {
            return ChannelLayouts.describe(
                            StreamCaps.withPositive(caps, "rate", context.sample_rate()), context.ch_layout())
                    .with(caps.name().equals("audio/mpeg") && codec != Codec.AAC ? "parsed" : "framed", true);
        }
        Structure sized = StreamCaps.withSize(caps, parser.width(), parser.height());
        boolean hasRate = caps.getFraction("framerate")
                .filter(rate -> rate.numerator() > 0)
                .isPresent();
        return (hasRate ? sized : sized.with("framerate", Av.fraction(context.framerate()))).with("parsed", true);
    }

    @Override
    public OptionalInt displayOrder() {
        return codec == Codec.H265 || (codec == Codec.H264 && (context.profile() & 0xff) != H264_BASELINE)
                ? OptionalInt.of(parser.output_picture_number())
                : OptionalInt.empty();
    }

    @Override
    public void close() {
        av_parser_close(parser);
        avcodec_free_context(context);
        av_packet_free(input);
        found.close();
        foundSize.close();
    }
}
