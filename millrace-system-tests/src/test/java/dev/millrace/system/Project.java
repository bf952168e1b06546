package dev.millrace.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The checkout that the tests run in. */
final class Project {
    static final Path ROOT = Path.of("").toAbsolutePath().getParent();

    private Project() {}

    /** The files beneath a folder that end this way, leaving out build output. */
    static List<Path> files(String folder, String suffix) throws IOException {
        try (Stream<Path> all = Files.walk(ROOT.resolve(folder))) {
            return all.filter(file -> file.toString().endsWith(suffix)
                            && !ROOT.relativize(file).toString().contains("target"))
                    .sorted()
                    .toList();
        }
    }

    /** Fails unless a file has this text; {@code -Dmillrace.regenerate} writes it instead. */
    static void assertGenerated(String file, String text) throws IOException {
        if (System.getProperty("millrace.regenerate") != null) {
            Files.writeString(ROOT.resolve(file), text);
        }
        assertThat(ROOT.resolve(file))
                .as("%s is generated: run ./check -Dmillrace.regenerate", file)
                .content(StandardCharsets.UTF_8)
                .isEqualTo(text);
    }
}
