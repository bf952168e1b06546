package dev.millrace.ffmpeg.internal;

import dev.millrace.caps.Caps;
import dev.millrace.ffmpeg.internal.decode.AudioDecoder;
import dev.millrace.ffmpeg.internal.decode.Decoders;
import dev.millrace.ffmpeg.internal.decode.VideoDecoder;
import dev.millrace.ffmpeg.internal.demux.ContainerDemuxer;
import dev.millrace.ffmpeg.internal.demux.InputFormat;
import dev.millrace.ffmpeg.internal.encode.EncoderKind;
import dev.millrace.ffmpeg.internal.find.MediaTypes;
import dev.millrace.ffmpeg.internal.live.LivePlugin;
import dev.millrace.ffmpeg.internal.mux.ContainerMuxer;
import dev.millrace.ffmpeg.internal.mux.OutputFormat;
import dev.millrace.ffmpeg.internal.mux.SplitMuxSink;
import dev.millrace.ffmpeg.internal.parse.ParsedFormat;
import dev.millrace.ffmpeg.internal.parse.Parser;
import dev.millrace.ffmpeg.internal.stream.Codec;
import dev.millrace.ffmpeg.internal.stream.StreamCaps;
import dev.millrace.graph.Element;
import dev.millrace.registry.ElementFactory;
import dev.millrace.registry.Plugin;
import dev.millrace.registry.Registry;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Registers the rows of the tables of codecs and containers. Nothing here loads FFmpeg, apart from {@link #lookUp}. */
public final class FfmpegPlugin implements Plugin {
    private static final String DECODER_PREFIX = "avdec_";

    /** Makes the element of a table's row; a class rather than lambdas, as each of those costs time at start-up. */
    private record Maker(String name, Enum<?> row) implements Supplier<Element> {
        @Override
        public Element get() {
            return switch (row) {
                case InputFormat format -> new ContainerDemuxer(format);
                case OutputFormat format -> new ContainerMuxer(format);
                case ParsedFormat format -> new Parser(format);
                case EncoderKind kind -> kind.create();
                case Codec codec -> decoder(name, codec, codec.caps());
                default -> throw new IllegalStateException("no table has the row " + row);
            };
        }
    }

    public FfmpegPlugin() {}

    @Override
    public void register(Registry registry) {
        registry.registerTypeFinder(new MediaTypes());
        for (InputFormat format : InputFormat.values()) {
            registry.register(factory(
                    format.element(), "Codec/Demuxer", "Reads " + format.label(), format, ElementFactory.RANK_PRIMARY));
        }
        for (ParsedFormat format : ParsedFormat.values()) {
            Codec codec = format.codecs().getFirst();
            ElementFactory parser = factory(
                    format.element(),
                    kind("Parser", codec),
                    "Finds and describes the packets of " + codec.label(),
                    format,
                    ElementFactory.RANK_PRIMARY + 1);
            registry.register(
                    codec == Codec.H264 || codec == Codec.H265 || codec == Codec.AAC
                            ? parser.withConvertedFields("stream-format", "alignment")
                            : parser);
        }
        registerDecoders(registry);
        for (EncoderKind kind : EncoderKind.values()) {
            if (kind.needsGpl()) {
                registry.registerUnavailable(
                        kind.element(),
                        "it is in the GPL build of FFmpeg only; use openh264enc, or put the"
                                + " org.bytedeco:ffmpeg jar with this platform's -gpl classifier on the class path");
            } else {
                registry.register(encoder(kind));
            }
        }
        for (OutputFormat format : OutputFormat.values()) {
            registry.register(factory(
                    format.element(), "Codec/Muxer", "Writes " + format.label(), format, ElementFactory.RANK_PRIMARY));
        }
        registry.register(ElementFactory.of(
                "splitmuxsink", "Sink/Muxer/File", "Records to a series of files", SplitMuxSink::new));
        new LivePlugin().register(registry);
        registry.registerFallback(FfmpegPlugin::lookUp);
    }

    private static void registerDecoders(Registry registry) {
        for (Codec codec : Codec.values()) {
            int rank = ElementFactory.RANK_PRIMARY;
            for (String name : codec.decoders()) {
                registry.register(factory(name, kind("Decoder", codec), "Decodes " + codec.label(), codec, rank));
                rank = ElementFactory.RANK_NONE;
            }
        }
        String audio = "Codec/Decoder/Audio";
        registry.register(
                factory("opusdec", audio, "Decodes Opus, by default to 16 bits", Codec.OPUS, ElementFactory.RANK_NONE));
        registry.register(factory(
                "mpg123audiodec",
                audio,
                "Decodes MPEG audio, by default to 16 bits",
                Codec.MP3,
                ElementFactory.RANK_NONE));
        registry.register(factory(
                "adpcmdec", audio, "Decodes IMA and Microsoft ADPCM", Codec.IMA_ADPCM, ElementFactory.RANK_NONE));
    }

    private static Element decoder(String name, Codec codec, Caps caps) {
        if (codec.kind().isVisual()) {
            return new VideoDecoder(name, codec, caps);
        }
        List<Codec> codecs = switch (name) {
            case "mpg123audiodec" -> List.of(Codec.MP3, Codec.MP2, Codec.MP1);
            case "adpcmdec" -> List.of(Codec.IMA_ADPCM, Codec.MS_ADPCM);
            default -> List.of(codec);
        };
        return new AudioDecoder(
                codecs,
                codecs.size() > 1 ? Codec.capsOf(codecs) : caps,
                name.equals("opusdec") || name.equals("mpg123audiodec"));
    }

    private static ElementFactory encoder(EncoderKind kind) {
        return factory(
                kind.element(),
                kind("Encoder", kind.codec()),
                "Encodes " + kind.codec().label(),
                kind,
                ElementFactory.RANK_PRIMARY);
    }

    private static ElementFactory factory(String name, String kind, String description, Enum<?> row, int rank) {
        return ElementFactory.of(name, kind, description, new Maker(name, row)).withRank(rank);
    }

    private static String kind(String job, Codec codec) {
        return "Codec/" + job
                + (codec.kind() == Codec.Kind.AUDIO
                        ? "/Audio"
                        : codec.kind() == Codec.Kind.IMAGE ? "/Image" : "/Video");
    }

    /** The elements that only FFmpeg itself can tell of: the GPL encoders, and a decoder for each of its codecs. */
    private static Optional<ElementFactory> lookUp(String name) {
        for (EncoderKind kind : EncoderKind.values()) {
            if (kind.needsGpl() && kind.element().equals(name)) {
                return kind.isAvailable() ? Optional.of(encoder(kind)) : Optional.empty();
            }
        }
        if (!name.startsWith(DECODER_PREFIX)) {
            return Optional.empty();
        }
        return Decoders.capsFor(name.substring(DECODER_PREFIX.length())).map(caps -> {
            Codec codec = Codec.of(caps);
            return ElementFactory.of(
                    name,
                    kind("Decoder", codec),
                    "Decodes " + StreamCaps.label(caps),
                    () -> decoder(name, codec, Caps.of(caps)));
        });
    }
}
