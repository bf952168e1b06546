package dev.millrace.media.internal.decode;

import dev.millrace.caps.Caps;
import java.util.List;
import java.util.stream.Collectors;

/** What to tell the user about streams that no element could take. */
final class Skipped {
    private Skipped() {}

    /** Subtitles and data are left out in silence. */
    static boolean isWorthAWarning(Caps caps) {
        return StreamKind.of(caps) != StreamKind.OTHER || isEncrypted(caps);
    }

    static String warning(String origin, Caps caps) {
        return "a stream of " + origin + " is left out: "
                + (isEncrypted(caps) ? "it is encrypted" : "no element decodes " + type(caps));
    }

    static String nothingLeft(String origin, List<Caps> skipped) {
        if (skipped.isEmpty()) {
            return origin + " has no audio or video stream of a type that was asked for";
        } else if (skipped.stream().anyMatch(Skipped::isEncrypted)) {
            return origin + " is encrypted and cannot be decoded; use a copy without protection";
        }
        return origin + " has no audio or video that can be decoded: no element takes "
                + skipped.stream().map(Skipped::type).distinct().collect(Collectors.joining(" or "))
                + ". Use another input, or add a plug-in for that type";
    }

    private static boolean isEncrypted(Caps caps) {
        return caps.structure(0).has("original-media-type") || type(caps).equals("application/x-cenc");
    }

    private static String type(Caps caps) {
        return caps.structure(0).name();
    }
}
