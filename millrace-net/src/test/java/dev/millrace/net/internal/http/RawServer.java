package dev.millrace.net.internal.http;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A server on loopback that answers each request with whatever text it is told to, and hangs up. */
final class RawServer implements AutoCloseable {
    /** Ends an answer after which the connection stays open and silent. */
    static final String HANG = "<hang>";

    final List<String> requests = new CopyOnWriteArrayList<>();
    final CompletableFuture<Boolean> hanging = new CompletableFuture<>();
    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.ofLiteral("127.0.0.1"));
    private final List<Socket> clients = new CopyOnWriteArrayList<>();

    /** The last answer is repeated. */
    RawServer(String... answers) throws IOException {
        Thread.ofPlatform().daemon().start(() -> {
            while (!listener.isClosed()) {
                try {
                    serve(listener.accept(), answers[Math.min(requests.size(), answers.length - 1)]);
                } catch (IOException e) {
                    // The client or the test has gone.
                }
            }
        });
    }

    private void serve(Socket client, String answer) throws IOException {
        clients.add(client);
        if (!answer.equals(HANG)) {
            BufferedReader in =
                    new BufferedReader(new InputStreamReader(client.getInputStream(), StandardCharsets.ISO_8859_1));
            requests.add(in.lines().takeWhile(line -> !line.isEmpty()).collect(Collectors.joining("\n")));
            client.getOutputStream().write(answer.replace(HANG, "").getBytes(StandardCharsets.ISO_8859_1));
        }
        if (answer.endsWith(HANG)) {
            hanging.complete(true);
        } else {
            client.close();
        }
    }

    static String answer(int status, String body, String... headers) {
        return "HTTP/1.1 " + status + " X\r\nConnection: close\r\n"
                + Stream.of(headers).map(header -> header + "\r\n").collect(Collectors.joining()) + "\r\n" + body;
    }

    String address() {
        return "http://127.0.0.1:" + listener.getLocalPort() + "/film";
    }

    @Override
    public void close() throws IOException {
        listener.close();
        hangUp();
    }

    void hangUp() {
        try {
            for (Socket client : clients) {
                client.close();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
