package dev.millrace.elements;

import static dev.millrace.elements.Rig.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.graph.Pipeline;
import dev.millrace.time.Format;
import dev.millrace.time.Seek;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StreamsTest {
    private static final String COPY = "streamsrc stream=? ! streamsink stream=?";

    @Test
    void copiesBetweenStreamsAndBetweenChannels() {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        run(COPY, new ByteArrayInputStream(noise(500_000)), out);
        assertThat(out.toByteArray()).isEqualTo(noise(500_000));
        out.reset();
        run(COPY, Channels.newChannel(new ByteArrayInputStream(noise(500_000))), Channels.newChannel(out));
        assertThat(out.toByteArray()).isEqualTo(noise(500_000));
    }

    @Test
    void seekableChannelsSeekAndStayOpen(@TempDir Path folder) throws IOException {
        try (FileChannel in = FileChannel.open(Files.writeString(folder.resolve("in"), "abcdef"));
                FileChannel out =
                        FileChannel.open(folder.resolve("out"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            try (Pipeline pipeline = Millrace.parse(COPY, in.position(1), out)) {
                pipeline.pause();
                pipeline.awaitState(LONG);
                assertThat(pipeline.seek(Seek.to(Format.BYTES, 2))).isTrue();
                pipeline.run();
            }
            assertThat(in.isOpen() && out.isOpen()).isTrue();
        }
        assertThat(folder.resolve("out")).hasContent("\0\0def");
    }

    @Test
    void planningLosesNothing() {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (Pipeline pipeline = Millrace.parse(COPY, new ByteArrayInputStream(noise(100_000)), out)) {
            pipeline.plan();
            assertThat(out.size()).isZero();
            pipeline.run();
        }
        assertThat(out.toByteArray()).isEqualTo(noise(100_000));
    }

    @Test
    void blockedCallsDoNotBlockClosing() {
        Semaphore entered = new Semaphore(0);
        Semaphore never = new Semaphore(0);
        InputStream silent = new InputStream() {
            @Override
            public int read(byte[] target, int from, int count) {
                return read();
            }

            @Override
            public int read() {
                entered.release();
                never.acquireUninterruptibly();
                return -1;
            }
        };
        OutputStream deaf = new OutputStream() {
            @Override
            public void write(int value) throws IOException {
                silent.read();
                throw new IOException("gone");
            }
        };
        Pipeline pipeline = Millrace.parse(
                "streamsrc stream=? ! fakesink async=false fakesrc sizetype=fixed ! streamsink stream=?", silent, deaf);
        pipeline.play();
        entered.acquireUninterruptibly(2);
        pipeline.close();
        assertThat(pipeline.failure()).isEmpty();
        never.release(2);
    }

    @Test
    void reportsWhatTheStreamsThrow() throws IOException {
        InputStream in = InputStream.nullInputStream();
        OutputStream out = OutputStream.nullOutputStream();
        in.close();
        out.close();
        assertThatThrownBy(() -> run("streamsrc stream=? ! fakesink", in))
                .hasMessageContainingAll("cannot read", "closed");
        assertThatThrownBy(() -> run("fakesrc num-buffers=1 sizetype=fixed ! streamsink stream=?", out))
                .hasMessageContainingAll("cannot write", "closed");
        assertThatThrownBy(() -> run("streamsrc ! fakesink")).hasMessageContaining("set stream");
    }
}
