package dev.millrace.net.internal.http;

import static dev.millrace.net.internal.http.RawServer.HANG;
import static dev.millrace.net.internal.http.RawServer.answer;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.millrace.base.Sink;
import dev.millrace.caps.Caps;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.Probe;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.node.State;
import dev.millrace.query.DurationQuery;
import dev.millrace.query.Location;
import dev.millrace.query.SeekingQuery;
import dev.millrace.query.UriQuery;
import dev.millrace.time.Format;
import dev.millrace.time.Seek;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class HttpSourceTest {
    private static final class Run implements AutoCloseable {
        final Element source = new HttpSource();
        final Pipeline pipeline = new Pipeline();
        final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        final List<Long> breaks = new CopyOnWriteArrayList<>();

        Run(String address, String... settings) {
            source.set("location", address);
            Stream.of(settings).map(setting -> setting.split("=", 2)).forEach(pair -> source.set(pair[0], pair[1]));
            pipeline.addLinked(source, new Sink(Caps.ANY) {
                @Override
                protected FlowResult render(Buffer buffer) {
                    if (buffer.has(BufferFlag.DISCONT)) {
                        breaks.add(buffer.offset());
                    }
                    bytes.writeBytes(buffer.toArray());
                    return FlowResult.OK;
                }
            });
        }

        String text() {
            pipeline.run();
            return bytes.toString(StandardCharsets.ISO_8859_1);
        }

        @Override
        public void close() {
            pipeline.close();
        }
    }

    private static String read(String address, String... settings) {
        try (Run run = new Run(address, settings)) {
            return run.text();
        }
    }

    private static String read(List<String> answers, String... settings) throws IOException {
        try (RawServer server = new RawServer(answers.toArray(String[]::new))) {
            return read(server.address(), settings);
        }
    }

    private static String part(String body, int from, int total, String tag) {
        return answer(
                206,
                body,
                "Content-Range: bytes " + from + "-" + (total - 1) + "/" + total,
                "Content-Length: " + (total - from),
                "ETag: " + tag);
    }

    @Test
    void seeksWithRangeRequests() throws IOException {
        byte[] film = new byte[3 << 20];
        new Random(1).nextBytes(film);
        List<Integer> starts = new CopyOnWriteArrayList<>();
        HttpServer server =
                HttpServer.create(new InetSocketAddress(InetAddress.ofLiteral("127.0.0.1"), 0), 0, "/", exchange -> {
                    int from = Integer.parseInt(
                            exchange.getRequestHeaders().getFirst("Range").replaceAll("\\D", ""));
                    starts.add(from);
                    exchange.getResponseHeaders()
                            .set("Content-Range", "bytes " + from + "-" + (film.length - 1) + "/" + film.length);
                    try (exchange) {
                        exchange.sendResponseHeaders(206, film.length - from);
                        exchange.getResponseBody().write(film, from, film.length - from);
                    }
                });
        server.start();
        try (Run run = new Run("http://127.0.0.1:" + server.getAddress().getPort() + "/a film")) {
            run.pipeline.pause();
            assertThat(run.pipeline.awaitState(Duration.ofMinutes(1))).isTrue();
            assertThat(run.source.query(new DurationQuery(Format.BYTES))).contains((long) film.length);
            assertThat(run.pipeline.seek(Seek.to(Format.BYTES, 2_000_000))).isTrue();
            run.text();
            assertThat(run.bytes.toByteArray()).isEqualTo(Arrays.copyOfRange(film, 2_000_000, film.length));
            assertThat(starts).containsExactly(0, 2_000_000);
        } finally {
            server.stop(0);
        }
    }

    @Test
    void resumesWhereTheConnectionBroke() throws IOException {
        String film = "0123456789".repeat(100);
        try (RawServer server = new RawServer(
                        part(film.substring(0, 600), 0, 1000, "a") + HANG, part(film.substring(599), 599, 1000, "a"));
                Run run = new Run(server.address(), "blocksize=1")) {
            run.source.srcPads().getFirst().addProbe(new Probe() {
                @Override
                public Buffer onBuffer(Buffer buffer) {
                    if (buffer.offset() == 599) {
                        server.hangUp();
                    }
                    return buffer;
                }
            });
            assertThat(run.text()).isEqualTo(film);
            assertThat(server.requests.getLast()).contains("Range: bytes=599-");
            assertThat(run.breaks).containsExactly(0L);
        }
    }

    @Test
    void resumesFromAServerWithoutRanges() throws IOException {
        assertThat(read(List.of(answer(200, "abc", "Content-Length: 6"), answer(200, "abcdef", "Content-Length: 6"))))
                .isEqualTo("abcdef");
    }

    @Test
    void joinsARangeThatComesInParts() throws IOException {
        assertThat(read(
                        List.of(
                                answer(206, "abc", "Content-Range: bytes 0-2/6", "Content-Length: 3"),
                                part("cdef", 2, 6, "a")),
                        "blocksize=1"))
                .isEqualTo("abcdef");
    }

    @Test
    void refusesAFileThatHasChanged() {
        String start = answer(206, "abc", "Content-Range: bytes 0-2/6", "Content-Length: 3", "ETag: a");
        for (String changed : List.of(
                part("abcdef", 0, 6, "b"), part("abcdefg", 0, 7, "a"), answer(200, "xyzdef", "Content-Length: 6"))) {
            assertThatThrownBy(() -> read(List.of(start, changed))).hasMessageContaining("has changed on the server");
        }
    }

    @Test
    void givesUpAfterItsRetries() {
        assertThatThrownBy(() -> read(List.of(part("", 0, 6, "a")), "retries=2"))
                .hasMessageContaining("connection was lost")
                .hasMessageContaining("after 2 more");
    }

    @Test
    void readsAStreamOfUnknownLengthAndAnEmptyFile() throws IOException {
        try (RawServer server = new RawServer(answer(200, "live"));
                Run run = new Run(server.address())) {
            assertThat(run.text()).isEqualTo("live");
            assertThat(run.source.query(new DurationQuery(Format.BYTES))).isEmpty();
            assertThat(run.source
                            .query(new SeekingQuery(Format.BYTES))
                            .orElseThrow()
                            .seekable())
                    .isFalse();
        }
        assertThat(read(List.of(answer(416, "", "Content-Range: bytes */0")))).isEmpty();
    }

    @Test
    void rejoinsALiveStreamAndMarksTheBreak() throws IOException {
        try (RawServer server = new RawServer(answer(200, "one"), answer(503, ""), answer(200, "two"));
                Run run = new Run(server.address(), "reconnect=true", "blocksize=1", "num-buffers=6")) {
            assertThat(run.text()).isEqualTo("onetwo");
            assertThat(run.breaks).containsExactly(0L, 3L);
        }
    }

    @Test
    void namesTheCauseWithoutThePassword() throws IOException {
        Map<Integer, String> mends =
                Map.of(401, "check user-id", 403, "rights", 404, "check the path", 500, "try again");
        for (int status : mends.keySet()) {
            try (RawServer server = new RawServer(answer(status, "", "WWW-Authenticate: Basic realm=\"x\""))) {
                assertThatThrownBy(() -> read(server.address().replace("//", "//me:hunter2@") + "?token=hunter2"))
                        .hasMessageContaining("(" + status + ")")
                        .hasMessageContaining(mends.get(status))
                        .hasMessageContaining(server.address())
                        .hasMessageNotContaining("hunter2");
            }
        }
    }

    @Test
    void followsARedirectionAndKeepsSecretsFromTheOtherServer() throws IOException {
        try (RawServer other = new RawServer(answer(200, "film"));
                RawServer first = new RawServer(
                        answer(401, "", "WWW-Authenticate: Basic realm=\"x\""),
                        answer(301, "", "Location: ../moved"),
                        answer(308, "", "Location: " + other.address()));
                Run run = new Run(
                        first.address().replace("//", "//me:p@ss%21@"),
                        "cookies=a=1",
                        "extra-headers=h,X-Key=k,Referer=home")) {
            assertThat(run.text()).isEqualTo("film");
            assertThat(first.requests.get(2)).contains("Cookie: a=1", "X-Key: k", "Authorization: Basic");
            assertThat(other.requests.getFirst())
                    .contains("Referer: home")
                    .doesNotContain("Cookie", "X-Key", "Authorization");
            assertThat(run.source.query(new UriQuery()))
                    .contains(
                            new Location(URI.create(first.address()), Optional.of(URI.create(other.address())), true));
        }
    }

    @Test
    void takesCredentialsAsPeopleTypeThem() {
        for (String password : List.of("p@ss", "p/ss", "p#s?s", "100%", "a+b")) {
            Address address = Address.parse("http://me:" + password + "@127.0.0.1:8/a b");
            assertThat(address.password).isEqualTo(password);
            assertThat(address.uri).hasToString("http://127.0.0.1:8/a%20b");
        }
        assertThat(Address.parse("http://127.0.0.1:8/@me/a@2x").uri).hasToString("http://127.0.0.1:8/@me/a@2x");
    }

    @Test
    void neverLeavesHttpNorRunsInACircle(@TempDir Path folder) throws IOException {
        URI file = Files.writeString(folder.resolve("private"), "private").toUri();
        assertThatThrownBy(() -> read(List.of(answer(302, "", "Location: " + file))))
                .hasMessageContaining("never followed");
        assertThatThrownBy(() -> read(List.of(answer(302, "", "Location: /again"))))
                .hasMessageContaining("circle");
        assertThatThrownBy(() -> read(List.of(answer(302, "", "Location: /next")), "automatic-redirect=false"))
                .hasMessageContaining("/next");
    }

    @Test
    void answersADigestChallenge() throws Exception {
        try (RawServer server = new RawServer(
                answer(
                        401,
                        "",
                        "WWW-Authenticate: Basic realm=\"r\"",
                        "WWW-Authenticate: Digest realm=\"r\", nonce=\"n\", qop=\"auth\""),
                answer(200, "film"))) {
            assertThat(read(server.address(), "user-id=me", "user-pw=pw")).isEqualTo("film");
            String request = server.requests.get(1);
            String own = request.replaceFirst("(?s).*cnonce=\"(\\w+)\".*", "$1");
            assertThat(request)
                    .contains("response=\"" + md5(md5("me:r:pw") + ":n:00000001:" + own + ":auth:" + md5("GET:/film"))
                            + "\"");
        }
    }

    private static String md5(String text) throws Exception {
        return HexFormat.of().formatHex(MessageDigest.getInstance("MD5").digest(text.getBytes(StandardCharsets.UTF_8)));
    }

    @Test
    void goesThroughAProxy() throws IOException {
        try (RawServer origin = new RawServer(answer(200, "direct"));
                RawServer proxy = new RawServer(answer(200, "film"))) {
            assertThat(read(origin.address(), "proxy=" + proxy.address(), "proxy-id=me", "proxy-pw=pw"))
                    .isEqualTo("film");
            assertThat(proxy.requests.getFirst())
                    .contains("GET " + origin.address(), "Proxy-Authorization: Basic bWU6cHc=");
        }
    }

    @Test
    void timesOutOnASilentServer() {
        assertThatThrownBy(() -> read(List.of(HANG), "timeout=1")).hasMessageContaining("nothing for 1 s");
    }

    @Test
    @Timeout(120)
    void closesWhileTheServerIsSilent() throws IOException {
        for (String[] hang : new String[][] {
            {"http", HANG},
            {"https", HANG},
            {"http", "HTTP/1.1 200 X\r\nCont" + HANG},
            {"http", answer(200, "a") + HANG}
        }) {
            try (RawServer server = new RawServer(hang[1]);
                    Run run = new Run(server.address().replace("http", hang[0]), "timeout=0")) {
                run.pipeline.play();
                server.hanging.join();
                run.pipeline.close();
                assertThat(run.source.state()).isEqualTo(State.NULL);
            }
        }
    }

    @Test
    void checksTheServersCertificate(@TempDir Path folder) throws Exception {
        Path keys = folder.resolve("keys.p12");
        assertThat(new ProcessBuilder(
                                Path.of(System.getProperty("java.home"), "bin", "keytool")
                                        .toString(),
                                "-genkeypair",
                                "-keyalg",
                                "EC",
                                "-alias",
                                "a",
                                "-dname",
                                "CN=test",
                                "-ext",
                                "san=ip:127.0.0.1",
                                "-storepass",
                                "secret",
                                "-keystore",
                                keys.toString())
                        .start()
                        .waitFor())
                .isZero();
        KeyStore store = KeyStore.getInstance(keys.toFile(), "secret".toCharArray());
        Path authority = Files.writeString(
                folder.resolve("ca.pem"),
                "-----BEGIN CERTIFICATE-----\n"
                        + Base64.getMimeEncoder()
                                .encodeToString(store.getCertificate("a").getEncoded())
                        + "\n-----END CERTIFICATE-----\n");
        KeyManagerFactory managers = KeyManagerFactory.getInstance("PKIX");
        managers.init(store, "secret".toCharArray());
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(managers.getKeyManagers(), null, null);
        HttpsServer server =
                HttpsServer.create(new InetSocketAddress(InetAddress.ofLiteral("127.0.0.1"), 0), 0, "/", exchange -> {
                    try (exchange) {
                        exchange.sendResponseHeaders(200, 1);
                        exchange.getResponseBody().write('x');
                    }
                });
        server.setHttpsConfigurator(new HttpsConfigurator(context));
        server.start();
        try {
            String address = "https://127.0.0.1:" + server.getAddress().getPort();
            assertThatThrownBy(() -> read(address, "timeout=0"))
                    .hasMessageContaining("certificate is not trusted")
                    .hasMessageContaining("ssl-ca-file");
            assertThat(read(address, "timeout=0", "ssl-ca-file=" + authority)).isEqualTo("x");
            assertThat(read(address, "timeout=0", "ssl-strict=false")).isEqualTo("x");
        } finally {
            server.stop(0);
        }
    }
}
