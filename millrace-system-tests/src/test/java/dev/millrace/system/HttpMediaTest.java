package dev.millrace.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.millrace.Millrace;
import dev.millrace.graph.Pipeline;
import dev.millrace.media.*;
import dev.millrace.media.Frame;
import dev.millrace.media.Media;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HttpMediaTest {
    @Test
    void seeksInAnMp4WhoseIndexComesLast(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("film.mp4");
        try (Pipeline pipeline = Millrace.parse(
                "videotestsrc pattern=snow num-buffers=50 ! video/x-raw,width=320,height=240,framerate=10/1 ! jpegenc ! mp4mux ! filesink location=?",
                file)) {
            pipeline.run();
        }
        byte[] film = Files.readAllBytes(file);
        HttpServer server =
                HttpServer.create(new InetSocketAddress(InetAddress.ofLiteral("127.0.0.1"), 0), 0, "/", exchange -> {
                    int from = Integer.parseInt(
                            exchange.getRequestHeaders().getFirst("Range").replaceAll("\\D", ""));
                    exchange.getResponseHeaders()
                            .set("Content-Range", "bytes " + from + "-" + (film.length - 1) + "/" + film.length);
                    try (exchange) {
                        exchange.sendResponseHeaders(206, film.length - from);
                        exchange.getResponseBody().write(film, from, film.length - from);
                    }
                });
        try (ExecutorService threads = Executors.newCachedThreadPool()) {
            server.setExecutor(threads);
            server.start();
            try {
                Media media = Media.of(
                        URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/film.mp4"));
                assertThat(media.discover().duration()).contains(Duration.ofSeconds(5));
                Duration time = Duration.ofSeconds(3);
                assertThat(media.frames().at(time).pixels())
                        .isEqualTo(Media.of(file).frames().at(time).pixels());
                try (Stream<Frame> frames = media.frames().stream()) {
                    assertThat(frames.count()).isEqualTo(50);
                }
            } finally {
                server.stop(0);
            }
        }
    }
}
