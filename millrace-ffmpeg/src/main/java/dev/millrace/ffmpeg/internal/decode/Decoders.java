package dev.millrace.ffmpeg.internal.decode;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_AV1;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_decoder;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_decoder_by_name;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_get_name;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_open2;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_free;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_to_context;

import dev.millrace.caps.Fraction;
import dev.millrace.caps.Structure;
import dev.millrace.ffmpeg.internal.av.Av;
import dev.millrace.ffmpeg.internal.av.CodecSession;
import dev.millrace.ffmpeg.internal.stream.Codec;
import dev.millrace.ffmpeg.internal.stream.StreamCaps;
import dev.millrace.graph.PipelineException;
import dev.millrace.time.ClockTime;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.javacpp.PointerPointer;

/** Finds and opens libavcodec's decoders. */
public final class Decoders {
    private static final Fraction NANOSECONDS = new Fraction(1, (int) ClockTime.SECOND);

    private Decoders() {}

    /** The caps that one of FFmpeg's audio or video decoders takes, if it has one of that name. Loads FFmpeg. */
    public static Optional<Structure> capsFor(String decoder) {
        Av.load();
        AVCodec found = avcodec_find_decoder_by_name(decoder);
        return found == null
                ? Optional.empty()
                : Codec.of(found.id(), found.type())
                        .filter(codec -> codec.kind() != Codec.Kind.SUBTITLE && !codec.isRaw())
                        .map(codec -> codec.isOther()
                                ? codec.caps().structure(0).with("codec", Av.text(avcodec_get_name(found.id())))
                                : codec.caps().structure(0));
    }

    /** A decoder for packets timed in nanoseconds. {@code origin} names the input in errors, and {@code prepare} adjusts the context before it is opened. */
    static CodecSession open(Structure caps, String origin, BiConsumer<AVCodecContext, Structure> prepare) {
        Av.load();
        int id = StreamCaps.codecId(caps);
        // FFmpeg's own AV1 decoder only drives hardware.
        AVCodec codec = id == AV_CODEC_ID_AV1 ? avcodec_find_decoder_by_name("libaom-av1") : avcodec_find_decoder(id);
        if (codec == null) {
            throw new PipelineException(
                    "cannot decode " + origin + ": FFmpeg has no decoder for " + StreamCaps.label(caps));
        }
        CodecSession made = CodecSession.of(codec);
        AVCodecParameters parameters = Av.allocated(avcodec_parameters_alloc());
        try {
            StreamCaps.fill(parameters, caps);
            Av.check(avcodec_parameters_to_context(made.context(), parameters), "set up the decoder");
            Av.set(made.context().pkt_timebase(), NANOSECONDS);
            prepare.accept(made.context(), caps);
            Av.takeComplaint();
            Av.check(
                    avcodec_open2(made.context(), codec, (PointerPointer<?>) null),
                    "decode the " + StreamCaps.label(caps) + " in " + origin);
            return made;
        } catch (RuntimeException e) {
            made.close();
            throw e;
        } finally {
            avcodec_parameters_free(parameters);
        }
    }
}
