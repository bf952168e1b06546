package dev.millrace.media.internal.job;

import dev.millrace.media.internal.decode.StreamKind;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * What a conversion is to do, and from that, what becomes of each stream.
 *
 * @param output the file to write
 * @param span the part to keep
 * @param size the size of the pictures
 * @param video the choice for video
 * @param audio the choice for audio
 * @param overwrite whether an existing output is replaced
 */
public record Recipe(Path output, Span span, Size size, CodecChoice video, CodecChoice audio, boolean overwrite) {
    /** Refuses what cannot work whatever the input is. */
    public Recipe {
        Container container = Container.of(output);
        check(container, StreamKind.VIDEO, video, !span.equals(Span.ALL) || !size.equals(Size.ORIGINAL));
        check(container, StreamKind.AUDIO, audio, !span.equals(Span.ALL));
        if (!size.equals(Size.ORIGINAL)
                && (container.usualCodec(StreamKind.VIDEO).isEmpty() || video.equals(CodecChoice.NONE))) {
            throw new IllegalArgumentException("a size is for video, and \"" + output + "\" is to have none");
        }
    }

    public static Recipe of(Path output) {
        return new Recipe(output, Span.ALL, Size.ORIGINAL, CodecChoice.AUTOMATIC, CodecChoice.AUTOMATIC, false);
    }

    public Recipe withSpan(Span part) {
        return new Recipe(output, part, size, video, audio, overwrite);
    }

    public Recipe withSize(Size pictures) {
        return new Recipe(output, span, pictures, video, audio, overwrite);
    }

    public Recipe withOverwrite(boolean replace) {
        return new Recipe(output, span, size, video, audio, replace);
    }

    public Recipe withCodec(StreamKind kind, String name) {
        CodecChoice choice = CodecChoice.parse(name, kind);
        return new Recipe(
                output,
                span,
                size,
                kind == StreamKind.VIDEO ? choice : video,
                kind == StreamKind.AUDIO ? choice : audio,
                overwrite);
    }

    /** Like {@link #withCodec}, where there is nothing to copy or to leave out. */
    public Recipe withEncoding(StreamKind kind, String name) {
        Recipe changed = withCodec(kind, name);
        if (changed.choice(kind).codec == null) {
            throw new IllegalArgumentException(
                    "a writer encodes all that it is given; name a codec, not \"" + name + "\"");
        }
        return changed;
    }

    private static void check(Container container, StreamKind kind, CodecChoice choice, boolean changed) {
        String what = kind.name().toLowerCase(Locale.ROOT);
        if (changed && choice.equals(CodecChoice.COPY)) {
            throw new IllegalArgumentException(
                    what + " that is cut or resized cannot be copied; name a codec, or leave the choice open");
        } else if (choice.codec != null && !container.takes(choice.codec.caps())) {
            String others = Codec.all(kind)
                    .filter(codec -> container.takes(codec.caps()))
                    .map(Codec::label)
                    .collect(Collectors.joining(", "));
            throw new IllegalArgumentException("a ." + container + " file cannot hold " + choice.codec.label()
                    + "; for " + what + " it takes " + (others.isEmpty() ? "nothing" : others));
        }
    }

    Container container() {
        return Container.of(output);
    }

    CodecChoice choice(StreamKind kind) {
        return kind == StreamKind.VIDEO ? video : audio;
    }

    /** Whether a coded stream can go into the output as it is. */
    boolean copies(Track track) {
        CodecChoice choice = choice(track.kind());
        if (track.isRaw() || choice.equals(CodecChoice.COPY)) {
            return !track.isRaw();
        }
        boolean changed = !span.equals(Span.ALL)
                || (track.kind() == StreamKind.VIDEO
                        && ((!size.equals(Size.ORIGINAL) && !size.equals(Size.stored(track.type(), track.tags())))
                                || ((track.isTurned() || track.startsHidden())
                                        && !container().keepsEdits())));
        return !changed
                && choice.encoder == null
                && container().takes(track.family())
                && (choice.codec == null || choice.codec.caps().canIntersect(track.caps()));
    }

    /** The elements from decoded pictures of this size to the muxer. */
    String encodeVideo(Size stored, Size shown) {
        Codec codec = video.codec != null
                ? video.codec
                : container().usualCodec(StreamKind.VIDEO).orElseThrow();
        int step = codec.needsEvenSize() ? 2 : 1;
        if (size.width() % step != 0 || size.height() % step != 0) {
            throw new IllegalArgumentException(codec.label() + " needs an even width and height; use "
                    + size.width() / 2 * 2 + "x" + size.height() / 2 * 2 + " or another codec");
        }
        boolean original = size.equals(Size.ORIGINAL);
        String crop = original && (stored.width() % step != 0 || stored.height() % step != 0)
                ? "videocrop right=" + stored.width() % step + " bottom=" + stored.height() % step + " ! "
                : "";
        // Many players show only 4:2:0, which an encoder would not choose for RGB or 4:4:4 input.
        String format = switch (codec) {
            case H264, VP8 -> ",format=I420";
            case H265, VP9, AV1 -> ",format={I420,I420_10LE}";
            default -> "";
        };
        String fields = original
                ? ""
                : size.completedFrom(shown, step).fields()
                        + (size.width() == 0 || size.height() == 0 ? ",pixel-aspect-ratio=1/1" : "");
        return crop + "videoconvertscale add-borders=false ! video/x-raw" + format + fields
                + " ! queue max-size-buffers=4" + encoder(video, codec);
    }

    /** The elements from decoded sound to the muxer. Sound keeps its codec where the container allows. */
    String encodeAudio(Optional<Codec> original) {
        Codec codec = audio.codec != null
                ? audio.codec
                : original.filter(same -> container().takes(same.caps()))
                        .orElse(container().usualCodec(StreamKind.AUDIO).orElseThrow());
        // Lossy sound is decoded to floats, which would double the size for nothing.
        String depth =
                codec.isLossless() && original.filter(Codec::isLossless).isEmpty() ? " ! audio/x-raw,format=S16LE" : "";
        return "audioconvert ! audioresample ! audioconvert" + depth + encoder(audio, codec);
    }

    private static String encoder(CodecChoice choice, Codec codec) {
        return Optional.ofNullable(choice.encoder)
                .or(codec::encoder)
                .map(name -> " ! " + name)
                .orElse("");
    }

    /** The muxer {@code m} and the sink. */
    String tail(Path file) {
        return container().muxing() + " ! filesink location=" + Input.quote(file);
    }
}
