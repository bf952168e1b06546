package dev.millrace.net.internal.http;

import dev.millrace.caps.Structure;
import dev.millrace.graph.PipelineException;
import dev.millrace.node.Node;
import dev.millrace.query.Location;
import java.io.IOException;
import java.net.CookieManager;
import java.net.InetSocketAddress;
import java.net.ProxySelector;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Makes a source's requests, following redirections and logging in. Used on the streaming thread. */
final class Requester implements AutoCloseable {
    private static final int MOST_REDIRECTIONS = 20;
    private static final Set<Integer> REDIRECTIONS = Set.of(301, 302, 303, 307, 308);
    /** The user's headers that hold no secret, and so may go to another server. */
    private static final Pattern HARMLESS = Pattern.compile("(?i)accept.*|referer|origin|user-agent|cache-control");

    private final Node settings;
    private final Address address;
    private final Patience patience;
    private final Login login;
    private final CookieManager cookies = new CookieManager();
    private @Nullable HttpClient client;
    private volatile Location location;

    Requester(Node settings, Address address, Patience patience) {
        this.settings = settings;
        this.address = address;
        this.patience = patience;
        this.location = new Location(address.shown());
        String user = settings.get(RequestProperties.USER);
        String password = settings.get(RequestProperties.PASSWORD);
        this.login = new Login(user.isEmpty() ? address.user : user, password.isEmpty() ? address.password : password);
    }

    /** Any thread may ask. */
    Location location() {
        return location;
    }

    /** The final response to a request for the bytes from an offset on. The caller closes it. */
    Exchange request(long offset) throws IOException {
        Address at = address;
        boolean permanent = true;
        boolean challenged = false;
        String method = settings.get(RequestProperties.METHOD);
        for (int redirections = 0; redirections <= MOST_REDIRECTIONS; ) {
            Exchange answer = Exchange.open(client(), build(at, method, offset), patience);
            int status = answer.status();
            if (status == 401
                    && !challenged
                    && login.isGiven()
                    && address.trusts(at)
                    && login.accept(answer.headers("WWW-Authenticate"))) {
                answer.close();
                challenged = true;
            } else if (REDIRECTIONS.contains(status)
                    && !answer.header("Location").isEmpty()) {
                answer.close();
                at = follow(at, answer.header("Location"));
                permanent &= status == 301 || status == 308;
                method = status == 303 || (status < 303 && method.equals("POST")) ? "GET" : method;
                challenged = false;
                redirections++;
                location = new Location(address.shown(), Optional.of(at.shown()), permanent);
                if (!settings.get(RequestProperties.REDIRECT)) {
                    throw refusal("it has moved to " + at + "; use that address, or set automatic-redirect=true");
                }
            } else {
                if (status == 401) {
                    answer.close();
                    throw refusal(
                            !address.trusts(at)
                                    ? "it has moved to " + at
                                            + ", which asks for a login (401); credentials go only to the server in location"
                                    : !login.isGiven()
                                            ? "the server asks for a login (401); set user-id and user-pw"
                                            : challenged
                                                    ? "the server has refused the login (401); check user-id and user-pw"
                                                    : "the server asks for a login that is neither Basic nor Digest (401); give Authorization in extra-headers");
                }
                return answer;
            }
        }
        throw refusal("the server redirects it more than " + MOST_REDIRECTIONS + " times, probably in a circle");
    }

    private Address follow(Address from, String target) {
        try {
            return from.resolve(target);
        } catch (IllegalArgumentException e) {
            throw refusal(
                    "the server redirects it to something that is no HTTP or HTTPS address, which is never followed");
        }
    }

    /** A failure that trying again would not mend. */
    PipelineException refusal(String cause) {
        return new PipelineException("cannot read " + address + ": " + cause);
    }

    private HttpRequest build(Address at, String method, long offset) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(at.uri).method(method, HttpRequest.BodyPublishers.noBody());
        boolean trusted = address.trusts(at);
        set(request, "User-Agent", settings.get(RequestProperties.USER_AGENT));
        set(request, "Accept-Encoding", "identity");
        set(request, "Range", method.equals("GET") ? "bytes=" + offset + "-" : "");
        if (trusted) {
            set(request, "Cookie", settings.get(RequestProperties.COOKIES));
            set(request, "Authorization", login.header(method, at.target()).orElse(""));
        }
        proxy().ifPresent(proxy -> {
            String user = proxy.user.isEmpty() ? settings.get(RequestProperties.PROXY_USER) : proxy.user;
            String password =
                    proxy.password.isEmpty() ? settings.get(RequestProperties.PROXY_PASSWORD) : proxy.password;
            set(request, "Proxy-Authorization", user.isEmpty() ? "" : Login.basic(user, password));
        });
        settings.get(RequestProperties.HEADERS).fields().forEach((name, value) -> {
            if (trusted || HARMLESS.matcher(name).matches()) {
                set(request, name, value instanceof String text ? text : Structure.formatValue(value));
            }
        });
        return request.build();
    }

    private void set(HttpRequest.Builder request, String name, String value) {
        try {
            if (!value.isEmpty()) {
                request.setHeader(name, value);
            }
        } catch (IllegalArgumentException e) {
            // The exception repeats the value, which may be a secret.
            throw refusal("the header " + name + " is reserved or holds a character that HTTP forbids");
        }
    }

    private Optional<Address> proxy() {
        String proxy = settings.get(RequestProperties.PROXY);
        return proxy.isEmpty()
                ? Optional.empty()
                : Optional.of(Address.parse(proxy.contains("://") ? proxy : "http://" + proxy));
    }

    private HttpClient client() {
        if (client == null || !settings.get(RequestProperties.KEEP_ALIVE)) {
            close();
            HttpClient.Builder builder = HttpClient.newBuilder()
                    .version(HttpClient.Version.HTTP_1_1)
                    .cookieHandler(cookies)
                    .sslContext(Trust.context(
                            settings.get(RequestProperties.STRICT), settings.get(RequestProperties.AUTHORITIES)));
            proxy().ifPresent(proxy -> builder.proxy(
                    ProxySelector.of(InetSocketAddress.createUnresolved(proxy.uri.getHost(), proxy.port()))));
            client = builder.build();
        }
        return client;
    }

    @Override
    public void close() {
        if (client != null) {
            client.shutdownNow();
            client = null;
        }
    }
}
