package dev.millrace.media.internal.job;

import dev.millrace.media.internal.decode.StreamKind;
import dev.millrace.registry.Registry;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What the user asked to be done with the streams of one kind. Immutable. */
public final class CodecChoice {
    /** Copy what fits, and otherwise take the container's usual codec. */
    public static final CodecChoice AUTOMATIC = new CodecChoice(null, null);

    static final CodecChoice COPY = new CodecChoice(null, null);
    static final CodecChoice NONE = new CodecChoice(null, null);

    final @Nullable Codec codec;

    /** An element that the user has named. */
    final @Nullable String encoder;

    private CodecChoice(@Nullable Codec codec, @Nullable String encoder) {
        this.codec = codec;
        this.encoder = encoder;
    }

    /** Reads a codec's name, an encoder element's, {@code copy} or {@code none}. */
    public static CodecChoice parse(String text, StreamKind kind) {
        String name = text.toLowerCase(Locale.ROOT).replace(".", "");
        if (name.equals("copy") || name.equals("none")) {
            return name.equals("copy") ? COPY : NONE;
        }
        Codec named = Codec.named(name, kind).orElse(null);
        if (named != null) {
            return new CodecChoice(named, null);
        }
        return Registry.getDefault()
                .find(name)
                .filter(factory -> factory.isKind("Encoder"))
                .flatMap(factory -> Codec.all(kind)
                        .filter(codec -> factory.canMake(codec.caps()))
                        .findFirst())
                .map(codec -> new CodecChoice(codec, name))
                .orElseThrow(() -> new IllegalArgumentException(
                        "there is no " + kind.name().toLowerCase(Locale.ROOT) + " codec \"" + text + "\"; choose "
                                + Codec.all(kind).map(Codec::label).collect(Collectors.joining(", "))
                                + ", copy, none, or an encoder element"));
    }
}
