package dev.millrace.elements;

import static dev.millrace.elements.Rig.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.event.SegmentEvent;
import dev.millrace.graph.Pipeline;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.memory.BufferList;
import dev.millrace.memory.Memory;
import dev.millrace.query.Location;
import dev.millrace.query.SeekingQuery;
import dev.millrace.query.UriQuery;
import dev.millrace.testkit.Harness;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileSinkTest {
    @TempDir
    Path folder;

    private Path old() throws IOException {
        return Files.writeString(folder.resolve("out"), "precious");
    }

    @ParameterizedTest
    @CsvSource({"777, default", "100000, full", "4096, unbuffered"})
    void copiesAFile(int block, String mode) throws IOException {
        Path in = Files.write(folder.resolve("in"), noise(300_000));
        Path out = old();
        run("filesrc location=? blocksize=? ! filesink location=? buffer-mode=" + mode, in, block, out);
        assertThat(out).hasBinaryContent(noise(300_000));
    }

    @Test
    void leavesAnExistingFileAloneUntilThereIsData() throws IOException {
        Path out = old();
        assertThatThrownBy(() -> run("fakesrc ! identity error-after=5 ! filesink location=?", out))
                .hasMessageContaining("error-after");
        try (Pipeline pipeline = Millrace.parse("fakesrc sizetype=fixed ! filesink location=?", out)) {
            pipeline.pause();
            pipeline.awaitState(LONG);
        }
        assertThat(out).hasContent("precious");
        run("fakesrc num-buffers=0 ! filesink location=?", out);
        assertThat(out).isEmptyFile();
    }

    @Test
    void makesNoFileForARunThatFails() {
        assertThatThrownBy(
                        () -> run("filesrc location=? ! filesink location=?", folder.resolve("a"), folder.resolve("b")))
                .hasMessageContaining("no such file");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void reportsAnUnwritablePlaceAtTheStart() throws IOException {
        for (Path place : List.of(folder, folder.resolve("absent/out"), old().resolve("out"))) {
            try (Pipeline pipeline = Millrace.parse("appsrc ! filesink location=?", place)) {
                assertThatThrownBy(pipeline::play).hasMessageContainingAll("cannot write", place.toString());
            }
        }
        assertThatThrownBy(() -> run("appsrc ! filesink")).hasMessageContaining("set the location");
    }

    @Test
    @EnabledOnOs({OS.LINUX, OS.MAC})
    void refusesItsOwnInputUnderAnyName() throws IOException {
        Path in = old();
        for (Path out : List.of(
                in,
                folder.resolve("./out"),
                Files.createSymbolicLink(folder.resolve("soft"), in),
                Files.createLink(folder.resolve("hard"), in))) {
            assertThatThrownBy(() -> run("( filesrc location=? ) ! filesink location=?", in, out))
                    .hasMessageContainingAll(out.toString(), "also the input");
        }
        assertThat(in).hasContent("precious");
    }

    @Test
    void refusesAFileThatAnotherSinkWrites() {
        Path out = folder.resolve("new");
        assertThatThrownBy(() -> run("fakesrc ! filesink location=? fakesrc ! filesink location=?", out, out))
                .hasMessageContaining("also the output");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aFullDiskIsAnError() {
        assertThatThrownBy(() -> run("fakesrc num-buffers=1 sizetype=fixed ! filesink location=/dev/full"))
                .hasMessageContaining("cannot write \"/dev/full\"");
    }

    @Test
    void byteSegmentsMoveThePosition() {
        Path out = folder.resolve("out");
        try (Harness harness = Harness.parse("filesink location=?", out)) {
            assertThat(harness.inputPad()
                            .peerQuery(new SeekingQuery(Format.BYTES))
                            .orElseThrow()
                            .seekable())
                    .isTrue();
            assertThat(harness.inputPad().peerQuery(new UriQuery())).contains(new Location(out.toUri()));
            harness.push(bytes(1, 2, 3, 4));
            harness.push(new SegmentEvent(Segment.of(Format.BYTES).withStart(1)));
            harness.push(bytes(9));
            harness.push(new SegmentEvent(Segment.of(Format.BYTES).withStart(4)));
            harness.inputPad().push(BufferList.of(bytes(5).append(bytes(6)), bytes(7)));
            harness.end();
            assertThat(out).hasBinaryContent(new byte[] {1, 9, 3, 4, 5, 6, 7});
        }
    }

    @Test
    void writesOutOnRequestAndWhenStopped() {
        Path out = folder.resolve("out");
        try (Harness harness = Harness.parse("filesink location=?", out)) {
            harness.push(bytes(1));
            assertThat(out).isEmptyFile();
            harness.push(bytes(2).set(BufferFlag.SYNC_AFTER, true));
            assertThat(out).hasSize(2);
            harness.push(bytes(3));
        }
        assertThat(out).hasSize(3);
    }

    @Test
    void writesHeapMemoryOfAnyTypeOnAnInterruptedThread() {
        Path out = folder.resolve("out");
        try (Harness harness = Harness.parse("filesink location=?", out)) {
            harness.push(bytes(1));
            Thread.currentThread().interrupt();
            harness.push(Buffer.of(Memory.wrap(MemorySegment.ofArray(new int[50_000]), () -> {})));
            assertThat(Thread.interrupted()).isTrue();
            harness.end();
        }
        assertThat(out).hasSize(200_001);
    }

    @Test
    void appends() throws IOException {
        Path out = old();
        run(
                "filesrc location=? ! filesink append=true location=?",
                Files.writeString(folder.resolve("in"), " more"),
                out);
        assertThat(out).hasContent("precious more");
    }

    @Test
    void startsOverAfterAFlush() {
        Path out = folder.resolve("out");
        try (Harness harness = Harness.parse("filesink location=?", out)) {
            harness.push(bytes(1, 2, 3));
            harness.flush().push(bytes(4));
            harness.end();
        }
        assertThat(out).hasBinaryContent(new byte[] {4});
    }
}
