package dev.millrace.media.internal.decode;

import java.net.URI;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Locale;

/** Reads the {@code uri} property. */
final class Addresses {
    private Addresses() {}

    /** Takes addresses as people type them, with spaces and the like left unescaped. */
    static URI parse(String text) {
        StringBuilder escaped = new StringBuilder();
        boolean file = text.regionMatches(true, 0, "file:", 0, 5);
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            boolean lonePercent = c == '%'
                    && !(i + 2 < text.length()
                            && HexFormat.isHexDigit(text.charAt(i + 1))
                            && HexFormat.isHexDigit(text.charAt(i + 2)));
            if (lonePercent
                    || Character.isSpaceChar(c)
                    || "\"<>\\^`{|}".indexOf(c) >= 0
                    || (file && "[]".indexOf(c) >= 0)) {
                escaped.append(HexFormat.of()
                        .withPrefix("%")
                        .formatHex(String.valueOf(c).getBytes(StandardCharsets.UTF_8)));
            } else {
                escaped.append(c);
            }
        }
        try {
            URI uri = new URI(escaped.toString());
            if (uri.getScheme() == null) {
                throw new IllegalArgumentException(
                        "an address starts with a scheme; for a file write file:// and its absolute path");
            }
            return uri;
        } catch (URISyntaxException e) {
            // The exception's own message repeats the address, which may hold a password.
            throw new IllegalArgumentException(
                    "that is not an address: " + e.getReason().toLowerCase(Locale.ROOT));
        }
    }
}
