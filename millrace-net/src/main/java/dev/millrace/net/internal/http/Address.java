package dev.millrace.net.internal.http;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An HTTP address with its credentials kept apart. It prints without them. Immutable. */
final class Address {
    /** A password may hold a slash, as long as what comes before that cannot be a port. */
    private static final Pattern PARTS =
            Pattern.compile("(?is)(https?://)(?:([^/]*|[^/:\\[]*:(?!\\d*(?:[/?]|$)).*)@)?([^/?#]*)([^#]*)(?:#.*)?");

    private static final Pattern SECRET_PARAMETER =
            Pattern.compile("(?i)(?<=(?:password|passwd|pass|pwd|token|signature)=)[^&]+");

    final URI uri;
    final String user;
    final String password;

    private Address(URI uri, String user, String password) {
        this.uri = uri;
        this.user = user;
        this.password = password;
    }

    /** Takes addresses as people type them. No message repeats the text. */
    static Address parse(String text) {
        Matcher parts = PARTS.matcher(text.strip());
        if (!parts.matches()) {
            throw new IllegalArgumentException("the address must start with http:// or https://");
        }
        String[] login = Objects.requireNonNullElse(parts.group(2), "").split(":", 2);
        try {
            URI uri = new URI(parts.group(1).toLowerCase(Locale.ROOT) + parts.group(3) + escape(parts.group(4)));
            if (uri.getHost() != null && uri.getPort() <= 0xffff) {
                return new Address(uri, decode(login[0]), login.length > 1 ? decode(login[1]) : "");
            }
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException(
                    "the address is not valid: " + e.getReason().toLowerCase(Locale.ROOT));
        }
        throw new IllegalArgumentException("the address has no valid host and port; write http://host:port/path");
    }

    private static String escape(String text) {
        return Pattern.compile("%(?!\\p{XDigit}{2})|[^\\w!#-/:;=?@~]")
                .matcher(text)
                .replaceAll(match -> HexFormat.of()
                        .withPrefix("%")
                        .withUpperCase()
                        .formatHex(match.group().getBytes(StandardCharsets.UTF_8)));
    }

    private static String decode(String text) {
        return URLDecoder.decode(
                text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), StandardCharsets.UTF_8);
    }

    /** Where a {@code Location} header leads from here, which is never outside HTTP. */
    Address resolve(String location) {
        if (location.matches("(?s)\\p{Alpha}[\\p{Alnum}+.-]*:.*")) {
            return parse(location);
        } else if (location.startsWith("//")) {
            return parse(uri.getScheme() + ":" + location);
        }
        String base = uri.getScheme() + "://" + uri.getRawAuthority() + path();
        return parse(
                location.startsWith("?")
                        ? base + location
                        : URI.create(base).resolve(escape(location)).toString());
    }

    private String path() {
        return uri.getRawPath().isEmpty() ? "/" : uri.getRawPath();
    }

    /** The path and the query, as the request line has them. */
    String target() {
        return path() + (uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery());
    }

    int port() {
        return uri.getPort() >= 0 ? uri.getPort() : isSecure() ? 443 : 80;
    }

    private boolean isSecure() {
        return uri.getScheme().equals("https");
    }

    /** Whether what is meant for this server may go to the other: the same one, or its usual HTTPS port. */
    boolean trusts(Address other) {
        return uri.getHost().equalsIgnoreCase(other.uri.getHost())
                && (isSecure() == other.isSecure()
                        ? port() == other.port()
                        : other.isSecure() && port() == 80 && other.port() == 443);
    }

    /** Without the secrets that a query may hold. */
    URI shown() {
        return URI.create(SECRET_PARAMETER.matcher(uri.toString()).replaceAll("***"));
    }

    @Override
    public String toString() {
        return "\"" + shown() + "\"";
    }
}
