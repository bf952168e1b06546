package dev.millrace.ffmpeg.internal.live;

import dev.millrace.graph.PipelineException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An RTSP address with its credentials kept apart. It prints without them. Immutable. */
final class RtspAddress {
    /** A password may hold a slash, as long as what comes before that cannot be a port. */
    private static final Pattern PARTS = Pattern.compile(
            "(?i)rtsp(s?)([tuh]?)://(?:([^/]*|[^/:\\[]*:(?!\\d*(?:[/?]|$)).*)@)?((?:[\\w.-]+|\\[[\\w:.%]+\\])(?::\\d{1,5})?)([/?]\\P{Cntrl}*)?");

    private static final Pattern SECRET_PARAMETER =
            Pattern.compile("(?i)(?<=(?:password|passwd|pass|pwd|token)=)[^&]+");
    /** FFmpeg would cut longer ones short without a word. */
    private static final int LONGEST_LOGIN = 127;

    private final boolean secure;
    private final String transport;
    private final String server;
    private final String path;
    private final String user;
    private final String password;

    private RtspAddress(boolean secure, String transport, String server, String path, String user, String password) {
        this.secure = secure;
        this.transport = transport;
        this.server = server;
        this.path = path;
        this.user = user;
        this.password = password;
    }

    /** Takes addresses as people type them. No message repeats the text. */
    static RtspAddress parse(String text) {
        Matcher parts = PARTS.matcher(text.strip());
        if (!parts.matches()) {
            throw new IllegalArgumentException("that is no RTSP address; write rtsp://host:port/path");
        }
        String[] login = Objects.requireNonNullElse(parts.group(3), "").split(":", 2);
        return new RtspAddress(
                !parts.group(1).isEmpty(),
                parts.group(2).toLowerCase(Locale.ROOT),
                parts.group(4),
                Objects.requireNonNullElse(parts.group(5), "").replace(" ", "%20"),
                unescape(login[0]),
                login.length > 1 ? unescape(login[1]) : "");
    }

    private static String unescape(String text) {
        return URLDecoder.decode(
                text.replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25"), StandardCharsets.UTF_8);
    }

    private static String escape(String text) {
        return URLEncoder.encode(text, StandardCharsets.UTF_8).replace("+", "%20");
    }

    /** With another name and password, where those are not empty. */
    RtspAddress withLogin(String name, String secret) {
        return new RtspAddress(
                secure, transport, server, path, name.isEmpty() ? user : name, secret.isEmpty() ? password : secret);
    }

    /** Where the server redirects to. The credentials go along only to the same host, and never out of TLS. */
    RtspAddress redirectedTo(String text) {
        RtspAddress next = parse(text);
        return next.host().equalsIgnoreCase(host()) && (next.secure || !secure) ? next.withLogin(user, password) : next;
    }

    private String host() {
        return server.replaceFirst(":\\d+$", "");
    }

    boolean hasLogin() {
        return !user.isEmpty() || !password.isEmpty();
    }

    /** The transports that the scheme stands for, or else those that are allowed. */
    Set<Transport> transports(Set<Transport> allowed) {
        return switch (transport) {
            case "h" -> EnumSet.of(Transport.HTTP);
            case "t" -> EnumSet.of(Transport.TCP);
            case "u" -> EnumSet.of(Transport.UDP, Transport.UDP_MCAST);
            default -> secure ? EnumSet.of(Transport.TCP) : allowed;
        };
    }

    /** With the credentials: for FFmpeg alone. */
    String revealed() {
        String login = hasLogin() ? escape(user) + ":" + escape(password) : "";
        if (login.length() > LONGEST_LOGIN) {
            throw new PipelineException("the name and the password may have " + LONGEST_LOGIN
                    + " characters together, with each sign counting as three");
        }
        return scheme() + (hasLogin() ? login + "@" : "") + server + path;
    }

    private String scheme() {
        return secure ? "rtsps://" : "rtsp://";
    }

    URI shown() {
        String rest = SECRET_PARAMETER.matcher(path).replaceAll("***");
        try {
            return new URI(scheme() + server + rest);
        } catch (URISyntaxException e) {
            return URI.create(scheme() + server.replaceFirst("%[^\\]]*", "") + rest.replaceAll("[^\\w/?&=.:*-]", "_"));
        }
    }

    @Override
    public String toString() {
        return "\"" + shown() + "\"";
    }
}
