package dev.millrace.ffmpeg.internal.mux;

import dev.millrace.graph.FlowResult;
import dev.millrace.graph.PipelineException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;

/** The file in which a fast-start MP4 is made, since its index can go first only once all data is known. */
final class Spool implements AutoCloseable {
    private static final int CHUNK = 64 << 10;

    private final Path file;

    /** {@code name} is "" for a temporary file. An existing file is refused, as this one is deleted. */
    Spool(String name) {
        try {
            file = name.isEmpty() ? Files.createTempFile("millrace-", ".mp4") : Files.createFile(Path.of(name));
        } catch (IOException e) {
            throw PipelineException.failedTo("make the file for faststart; name a new one with faststart-file", e);
        }
    }

    /** FFmpeg's address for it. */
    String address() {
        return "file:" + file.toAbsolutePath();
    }

    void copyTo(PadOutput output) {
        byte[] chunk = new byte[CHUNK];
        try (InputStream input = Files.newInputStream(file)) {
            for (int count = input.read(chunk);
                    count > 0 && output.flush(false) == FlowResult.OK;
                    count = input.read(chunk)) {
                output.transfer(MemorySegment.ofArray(chunk).asSlice(0, count));
            }
        } catch (IOException e) {
            throw PipelineException.failedTo("read \"" + file + "\"", e);
        }
    }

    @Override
    public void close() {
        try {
            Files.deleteIfExists(file);
        } catch (IOException e) {
            throw PipelineException.failedTo("delete \"" + file + "\"", e);
        }
    }
}
