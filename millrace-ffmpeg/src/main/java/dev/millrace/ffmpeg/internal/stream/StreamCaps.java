package dev.millrace.ffmpeg.internal.stream;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_RAWVIDEO;
import static org.bytedeco.ffmpeg.global.avcodec.av_get_bits_per_sample;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_descriptor_get_by_name;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_get_name;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_get_type;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_pix_fmt_to_codec_tag;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_profile_name;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_NONE;
import static org.bytedeco.ffmpeg.global.avutil.av_get_bits_per_pixel;
import static org.bytedeco.ffmpeg.global.avutil.av_get_pix_fmt;
import static org.bytedeco.ffmpeg.global.avutil.av_get_pix_fmt_name;
import static org.bytedeco.ffmpeg.global.avutil.av_pix_fmt_desc_get;

import dev.millrace.caps.Bytes;
import dev.millrace.caps.Caps;
import dev.millrace.caps.Fraction;
import dev.millrace.caps.Structure;
import dev.millrace.caps.ValueArray;
import dev.millrace.ffmpeg.internal.av.Av;
import dev.millrace.ffmpeg.internal.av.ChannelLayouts;
import dev.millrace.ffmpeg.internal.av.Colours;
import dev.millrace.ffmpeg.internal.av.Pixels;
import dev.millrace.graph.PipelineException;
import dev.millrace.video.Colorimetry;
import dev.millrace.video.VideoFormat;
import dev.millrace.video.VideoInfo;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bytedeco.ffmpeg.avcodec.AVCodecDescriptor;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;

/** A coded stream's caps from FFmpeg's codec parameters, and back. */
public final class StreamCaps {
    /** Opus counts time at this rate, whatever was encoded. */
    public static final int OPUS_RATE = 48_000;

    private static final Colorimetry UNKNOWN_COLOURS = new Colorimetry(
            Colorimetry.Range.UNKNOWN,
            Colorimetry.Matrix.UNKNOWN,
            Colorimetry.Transfer.UNKNOWN,
            Colorimetry.Primaries.UNKNOWN);

    /** Codecs whose decoders need more of the container's header than size, rate, channels and codec data. */
    private static final Set<Codec> DETAILED = EnumSet.of(
            Codec.OTHER_VIDEO,
            Codec.OTHER_AUDIO,
            Codec.PRORES,
            Codec.MPEG4,
            Codec.IMA_ADPCM,
            Codec.MS_ADPCM,
            Codec.G726,
            Codec.MS_GSM);

    private static final int ADPCM_BITS = 4;
    private static final int FASTEST_RATE = 1000;

    private StreamCaps() {}

    /** The caps of whole packets of a stream. {@code frameRate} is zero if it is unknown. */
    public static Structure of(Codec codec, AVCodecParameters source, Fraction frameRate) {
        Structure caps = codec.caps().structure(0).fixate();
        if (codec.isOther()) {
            caps = caps.with("codec", Av.text(avcodec_get_name(source.codec_id())));
        }
        if (codec.kind().isVisual()) {
            caps = withPicture(caps, source).with("framerate", frameRate).with("parsed", true);
        } else if (codec.kind() == Codec.Kind.AUDIO) {
            caps = ChannelLayouts.describe(withPositive(caps, "rate", source.sample_rate()), source.ch_layout());
            caps = codec.isRaw()
                    ? caps
                    : caps.with(codec == Codec.MP3 || codec == Codec.MP2 ? "parsed" : "framed", true);
        }
        if (DETAILED.contains(codec)) {
            caps = withPositive(caps, "block_align", source.block_align());
            caps = withPositive(caps, "depth", source.bits_per_coded_sample());
            caps = withPositive(caps, "bitrate", (int) source.bit_rate());
            caps = source.codec_tag() == 0 ? caps : caps.with("codec-tag", source.codec_tag());
        }
        if ((source.codec_id() == AV_CODEC_ID_RAWVIDEO || codec == Codec.VP9) && source.format() != AV_PIX_FMT_NONE) {
            caps = caps.with("pixel-format", Av.text(av_get_pix_fmt_name(source.format())));
        }
        String profile = Av.text(avcodec_profile_name(source.codec_id(), source.profile()));
        if ((codec == Codec.H264 || codec == Codec.H265) && !profile.isEmpty()) {
            caps = caps.with("profile", profile.toLowerCase(Locale.ROOT).replace(' ', '-'));
        }
        return codec.isRaw() ? caps : withCodecData(caps, codec, Av.bytes(source.extradata(), source.extradata_size()));
    }

    /** Raw video's own caps, if the packets of a stream with these {@code caps} already are frames in the default layout. */
    public static Optional<Structure> asRawVideo(Structure caps, AVCodecParameters source) {
        for (VideoFormat format : List.of(VideoFormat.I420, VideoFormat.YUY2, VideoFormat.UYVY)) {
            int pixelFormat = Pixels.pixelFormat(format);
            if (source.codec_id() == AV_CODEC_ID_RAWVIDEO
                    && source.format() == pixelFormat
                    && source.codec_tag() == avcodec_pix_fmt_to_codec_tag(pixelFormat)
                    && source.extradata_size() == 0
                    && Math.min(source.width(), source.height()) > 0) {
                VideoInfo info = VideoInfo.of(format, source.width(), source.height());
                Structure raw = caps.withName("video/x-raw")
                        .without("codec", "parsed", "depth", "bitrate", "codec-tag", "pixel-format");
                return packedSize(info) == info.size()
                        ? Optional.of(raw.with("format", format.name()))
                        : Optional.empty();
            }
        }
        return Optional.empty();
    }

    /** The bytes of a frame with no padding. */
    public static long packedSize(VideoInfo info) {
        return IntStream.range(0, info.format().planes())
                .mapToLong(plane -> (long) info.format().rowBytes(plane, info.width())
                        * info.format().rows(plane, info.height()))
                .sum();
    }

    private static Structure withPicture(Structure caps, AVCodecParameters source) {
        Fraction aspect = Av.fraction(source.sample_aspect_ratio());
        Colorimetry colours = Colours.colorimetry(
                source.color_range(),
                source.color_space(),
                source.color_trc(),
                source.color_primaries(),
                UNKNOWN_COLOURS);
        Structure sized = withSize(caps, source.width(), source.height())
                .with("pixel-aspect-ratio", aspect.numerator() == 0 ? Fraction.ONE : aspect);
        return colours.equals(UNKNOWN_COLOURS) ? sized : sized.with("colorimetry", colours.toString());
    }

    /** Adds as much of a picture's size as is known. */
    public static Structure withSize(Structure caps, int width, int height) {
        return withPositive(withPositive(caps, "width", width), "height", height);
    }

    /** The first of some frame rates that is known and is more than the step of a clock; else zero. */
    public static Fraction firstFrameRate(Stream<Fraction> rates) {
        return rates.filter(rate -> rate.numerator() > 0 && rate.toDouble() < FASTEST_RATE)
                .findFirst()
                .orElse(Fraction.ZERO);
    }

    /** Adds a field, unless FFmpeg's value is the zero that means unknown. */
    public static Structure withPositive(Structure caps, String field, int value) {
        return value > 0 ? caps.with(field, value) : caps;
    }

    /** Adds FFmpeg's "extradata" in the form that the codec's caps have, and the stream format that it implies. */
    public static Structure withCodecData(Structure caps, Codec codec, byte[] data) {
        List<byte[]> headers = data.length == 0 ? List.of() : StreamHeaders.split(codec, data);
        Structure result = !headers.isEmpty()
                ? caps.with(
                        "streamheader",
                        new ValueArray(headers.stream().<Object>map(Bytes::of).toList()))
                : data.length > 0 ? caps.with("codec_data", Bytes.of(data)) : caps;
        boolean prefixed = data.length > 2 && (data[0] != 0 || data[1] != 0 || (data[2] & 0xff) > 1);
        return switch (codec) {
            case H264, H265 ->
                result.with("stream-format", !prefixed ? "byte-stream" : codec == Codec.H264 ? "avc" : "hvc1")
                        .with("alignment", "au");
            case AAC -> result.with("stream-format", data.length > 0 ? "raw" : "adts");
            case AV1 -> result.with("stream-format", "obu-stream").with("alignment", "tu");
            case OPUS -> result.with("channel-mapping-family", data.length > 18 ? data[18] & 0xff : 0);
            default -> result;
        };
    }

    /** FFmpeg's "extradata" for caps; empty if they have none. */
    public static byte[] codecData(Codec codec, Structure caps) {
        List<byte[]> headers = headers(caps);
        return headers.isEmpty()
                ? caps.get("codec_data", Bytes.class).map(Bytes::toArray).orElseGet(() -> new byte[0])
                : StreamHeaders.join(codec, headers);
    }

    public static List<byte[]> headers(Structure caps) {
        return caps.get("streamheader", ValueArray.class).map(ValueArray::values).orElse(List.of()).stream()
                .filter(Bytes.class::isInstance)
                .map(header -> ((Bytes) header).toArray())
                .toList();
    }

    /** Whether the caps promise one whole packet in each buffer. */
    public static boolean isFramed(Structure caps) {
        return caps.get("parsed", Boolean.class).orElse(false)
                || caps.get("framed", Boolean.class).orElse(false)
                || caps.getString("alignment").filter("au"::equals).isPresent()
                || caps.getString("stream-format")
                        .filter(Set.of("avc", "avc3", "hvc1", "hev1", "raw")::contains)
                        .isPresent();
    }

    /** The codec's name, for messages and tags. */
    public static String label(Structure caps) {
        return caps.getString("codec").orElseGet(() -> Codec.of(caps).label());
    }

    public static int codecId(Structure caps) {
        Codec codec = Codec.of(caps);
        if (!codec.isOther()) {
            return codec.id();
        }
        String name = caps.getString("codec").orElse("");
        AVCodecDescriptor descriptor = avcodec_descriptor_get_by_name(name);
        if (descriptor == null) {
            throw new PipelineException("the stream is in a format that FFmpeg does not know (codec=" + name + ")");
        }
        return descriptor.id();
    }

    /** Fills fresh codec parameters from caps. */
    public static void fill(AVCodecParameters target, Structure caps) {
        Codec codec = Codec.of(caps);
        int id = codecId(caps);
        target.codec_id(id).codec_type(avcodec_get_type(id));
        target.width(caps.getInt("width").orElse(0))
                .height(caps.getInt("height").orElse(0));
        target.sample_rate(codec == Codec.OPUS ? OPUS_RATE : caps.getInt("rate").orElse(0));
        target.block_align(caps.getInt("block_align").orElse(0));
        target.bit_rate(caps.getInt("bitrate").orElse(0));
        target.codec_tag(caps.getInt("codec-tag").orElse(0));
        boolean adpcm = codec == Codec.IMA_ADPCM || codec == Codec.MS_ADPCM || codec == Codec.G726;
        target.bits_per_coded_sample(caps.getInt("depth").orElse(adpcm ? ADPCM_BITS : av_get_bits_per_sample(id)));
        ChannelLayouts.fill(target.ch_layout(), caps);
        caps.getString("pixel-format").ifPresent(name -> target.format(av_get_pix_fmt(name)));
        caps.getFraction("framerate").ifPresent(rate -> Av.set(target.framerate(), rate));
        caps.getFraction("pixel-aspect-ratio").ifPresent(aspect -> Av.set(target.sample_aspect_ratio(), aspect));
        caps.getString("colorimetry").map(Colorimetry::parse).ifPresent(colours -> {
            target.color_range(Colours.range(colours)).color_space(Colours.matrix(colours));
            target.color_trc(Colours.transfer(colours)).color_primaries(Colours.primaries(colours));
        });
        if (codec == Codec.RAW_VIDEO) {
            target.format(Pixels.pixelFormat(VideoInfo.fromCaps(Caps.of(caps)).format()));
            target.codec_tag(avcodec_pix_fmt_to_codec_tag(target.format()));
            target.bits_per_coded_sample(av_get_bits_per_pixel(av_pix_fmt_desc_get(target.format())));
        }
        byte[] data = codecData(codec, caps);
        if (data.length > 0) {
            target.extradata(Av.copyOf(data)).extradata_size(data.length);
        }
    }
}
