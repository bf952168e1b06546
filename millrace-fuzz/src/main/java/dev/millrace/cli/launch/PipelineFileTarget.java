package dev.millrace.cli.launch;

import dev.millrace.fuzz.Checks;
import dev.millrace.fuzz.Target;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Saved pipelines, which are read and cut into words but not built. It is in this package to reach the reader. */
public final class PipelineFileTarget implements Target {
    private final Path file;

    public PipelineFileTarget() {
        try {
            file = Files.createTempFile("pipeline", ".txt");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        file.toFile().deleteOnExit();
    }

    @Override
    public List<byte[]> seeds() {
        String text =
                "\ufeff# a note\r\n$ A=1 gst-launch-1.0 -e fakesrc \\\r\n ! 'a/b, c=\"d\"' ^\n ! fake\\\nsink # end";
        return Stream.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16LE, StandardCharsets.UTF_32BE)
                .map(text::getBytes)
                .toList();
    }

    @Override
    public void accept(byte[] input) {
        try {
            Files.write(file, input);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Checks.unlessRefused(() -> PipelineFile.read(file).words())
                .ifPresent(words -> Checks.require(words.size() <= input.length, "words came from nowhere"));
    }
}
