package dev.millrace.media.internal.job;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.media.internal.decode.StreamKind;
import dev.millrace.registry.Registry;
import java.util.List;

/**
 * One stream of an input, as it is stored.
 *
 * @param caps its type
 * @param tags its own tags
 * @param startsHidden whether it starts with frames that an edit list hides
 */
public record Track(Caps caps, Structure tags, boolean startsHidden) {
    public StreamKind kind() {
        return StreamKind.of(caps);
    }

    public Structure type() {
        return caps.structure(0);
    }

    /** The codec's everyday name, such as {@code h264} or {@code aac}. */
    public String codecName() {
        return Codec.of(caps).map(Codec::label).orElseGet(() -> switch (type().name()) {
            case "audio/mpeg" -> "mp" + type().getInt("layer").orElse(3);
            case "video/mpeg" -> "mpeg" + type().getInt("mpegversion").orElse(2);
            case "text/x-raw" -> "text";
            default -> type().name().replaceFirst("^[^/]*/(x-)?", "");
        });
    }

    /** The caps without the details that a parser can change. */
    Caps family() {
        Structure family = Structure.of(type().name());
        for (String field : List.of("mpegversion", "layer", "systemstream")) {
            family = type().get(field).orElse(null) instanceof Object value ? family.with(field, value) : family;
        }
        return Caps.of(family);
    }

    boolean isRaw() {
        return StreamKind.isRaw(caps);
    }

    boolean isDecodable() {
        return isRaw() || !Registry.getDefault().candidates("Decoder", caps).isEmpty();
    }

    boolean isTurned() {
        return !tags.getString("image-orientation").orElse("rotate-0").equals("rotate-0");
    }
}
