package dev.millrace.net.internal.http;

import dev.millrace.graph.PipelineException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Answers a server's challenge by the Basic or Digest scheme (RFC 7617 and 7616). Used on one thread. */
final class Login {
    private static final Pattern PARAMETER =
            Pattern.compile("(?<![\\w-])([\\w-]++)\\s*=\\s*(?:\"((?:[^\"\\\\]++|\\\\.)*+)\"|([^,\\s]*))");
    private static final Map<String, String> HASHES =
            Map.of("MD5", "MD5", "SHA-256", "SHA-256", "SHA-512-256", "SHA-512/256");

    private final String user;
    private final String password;
    private boolean basic;
    private Map<String, String> digest = Map.of();
    private int uses;

    Login(String user, String password) {
        this.user = user;
        this.password = password;
    }

    static String basic(String user, String password) {
        return "Basic " + Base64.getEncoder().encodeToString((user + ":" + password).getBytes(StandardCharsets.UTF_8));
    }

    boolean isGiven() {
        return !user.isEmpty() || !password.isEmpty();
    }

    /** Takes up one of the challenges, preferring one that does not reveal the password; false if it knows none. */
    boolean accept(List<String> challenges) {
        for (String challenge : challenges) {
            Matcher scheme = Pattern.compile("(?i)(?:^|,)\\s*digest\\s").matcher(challenge);
            if (scheme.find()) {
                Map<String, String> fields = new HashMap<>();
                PARAMETER
                        .matcher(challenge.substring(scheme.end()))
                        .results()
                        .forEach(field -> fields.putIfAbsent(
                                field.group(1).toLowerCase(Locale.ROOT),
                                Objects.requireNonNullElse(field.group(2), field.group(3))
                                        .replaceAll("\\\\(.)", "$1")));
                if (fields.containsKey("nonce") && HASHES.containsKey(hashName(fields))) {
                    digest = fields;
                    uses = 0;
                    return true;
                }
            }
        }
        digest = Map.of();
        basic = challenges.stream().anyMatch(challenge -> challenge.matches("(?i)(?:.*,)?\\s*basic\\b.*"));
        return basic;
    }

    private static String hashName(Map<String, String> fields) {
        return fields.getOrDefault("algorithm", "MD5").toUpperCase(Locale.ROOT).replace("-SESS", "");
    }

    /** The {@code Authorization} header; empty until the server has asked for one. */
    Optional<String> header(String method, String target) {
        if (digest.isEmpty()) {
            return basic ? Optional.of(basic(user, password)) : Optional.empty();
        }
        String realm = digest.getOrDefault("realm", "");
        String nonce = digest.getOrDefault("nonce", "");
        String algorithm = digest.getOrDefault("algorithm", "MD5");
        String own = UUID.randomUUID().toString().replace("-", "");
        String count = HexFormat.of().toHexDigits(++uses);
        String secret = hash(user, realm, password);
        secret = algorithm.toUpperCase(Locale.ROOT).endsWith("-SESS") ? hash(secret, nonce, own) : secret;
        boolean counted = digest.containsKey("qop");
        String request = hash(method, target);
        return Optional.of("Digest username=" + quote(user) + ", realm=" + quote(realm) + ", nonce=" + quote(nonce)
                + ", uri=" + quote(target) + ", algorithm=" + algorithm + ", response="
                + quote(counted ? hash(secret, nonce, count, own, "auth", request) : hash(secret, nonce, request))
                + (counted ? ", qop=auth, nc=" + count + ", cnonce=" + quote(own) : "")
                + (digest.get("opaque") instanceof String opaque ? ", opaque=" + quote(opaque) : ""));
    }

    private static String quote(String text) {
        return "\"" + text.replaceAll("[\"\\\\]", "\\\\$0") + "\"";
    }

    private String hash(String... parts) {
        try {
            return HexFormat.of()
                    .formatHex(MessageDigest.getInstance(HASHES.getOrDefault(hashName(digest), "MD5"))
                            .digest(String.join(":", parts).getBytes(StandardCharsets.UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw PipelineException.failedTo("answer the server's challenge", e);
        }
    }
}
