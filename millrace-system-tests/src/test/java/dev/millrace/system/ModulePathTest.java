package dev.millrace.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.millrace.Millrace;
import java.io.File;
import java.lang.module.ModuleFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Starts a modular application in a JVM of its own, as its author would. */
class ModulePathTest {
    private static final String MAIN = """
            package app;

            import dev.millrace.Millrace;
            import dev.millrace.graph.PipelineException;
            import dev.millrace.media.Media;
            import java.nio.file.Path;

            public class Main {
                public static void main(String[] lines) throws InterruptedException {
                    for (String line : lines) {
                        try (var pipeline = Millrace.parse(line)) {
                            pipeline.run();
                            try (var frames = Media.of(Path.of("clip.mkv")).frames().stream()) {
                                System.out.println(frames.map(frame -> frame.toImage().getWidth()).toList());
                            }
                        } catch (PipelineException e) {
                            System.out.println(e.getMessage());
                        }
                    }
                    // The advice comes from this thread, which would not keep the JVM alive.
                    for (Thread thread : Thread.getAllStackTraces().keySet()) {
                        if (thread.getName().equals("millrace-warm-up")
                                && ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
                            thread.join();
                        }
                    }
                }
            }
            """;
    /** Has enough rows for the kernels to want their vector twins. */
    private static final String ENCODE = "videotestsrc num-buffers=2 ! video/x-raw,format=RGB,width=64,height=3000"
            + " ! videoconvert ! vp8enc ! matroskamux ! filesink location=clip.mkv";

    private static final String OPEN_GL = "videotestsrc num-buffers=1 ! glupload ! gldownload ! fakesink";
    private static final String DECODED = "[64, 64]";
    private static final String NATIVE_JAR = "(ffmpeg|javacpp|lwjgl).*-(linux|macos|windows).*\\.jar";

    @TempDir
    static Path application;

    @TempDir
    Path folder;

    private record Output(List<String> out, String err) {}

    /** Millrace's modules and the libraries that they need. */
    private static List<Path> modules() {
        return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(Path::of)
                .filter(entry -> entry.getFileName().toString().matches("(ffmpeg|javacpp|lwjgl|jspecify)-.*")
                        || (entry.toString()
                                        .matches(".*millrace-(core|elements|audio|video|net|ffmpeg|media|gl)\\b[^:]*")
                                && entry.getFileName().toString().matches("classes|millrace-.*")))
                .toList();
    }

    private static String join(Stream<Path> entries) {
        return entries.map(Path::toString).collect(Collectors.joining(File.pathSeparator));
    }

    @BeforeAll
    static void compile() throws Exception {
        Path core = Path.of(Millrace.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        assumeTrue(!ModuleFinder.of(core).findAll().isEmpty(), "the classes were compiled without module descriptors");
        Path descriptor = application.resolve("module-info.java");
        Path main = application.resolve("Main.java");
        Files.writeString(descriptor, "module app { requires dev.millrace.media; }");
        Files.writeString(main, MAIN);
        String[] arguments = {
            "-p",
            join(modules().stream()),
            "-d",
            application.resolve("app").toString(),
            descriptor.toString(),
            main.toString()
        };
        assertThat(ToolProvider.findFirst("javac").orElseThrow().run(System.out, System.err, arguments))
                .isZero();
    }

    private Output run(List<String> flags, Stream<Path> modules, String... lines) throws Exception {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(flags);
        command.addAll(List.of(
                "-p", join(Stream.concat(modules, Stream.of(application.resolve("app")))), "-m", "app/app.Main"));
        command.addAll(List.of(lines));
        Path out = folder.resolve("out");
        Path err = folder.resolve("err");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"));
        Process process = builder.start();
        try {
            assertThat(process.waitFor()).as(Files.readString(err)).isZero();
        } finally {
            process.destroyForcibly();
        }
        return new Output(Files.readAllLines(out), Files.readString(err));
    }

    @Test
    void worksWithNoFlagsAndSaysOnceWhichMakesItFast() throws Exception {
        Output output = run(List.of(), modules().stream(), ENCODE, OPEN_GL);

        assertThat(output.out()).containsExactly(DECODED, DECODED);
        assertThat(output.err()).containsOnlyOnce("--add-modules jdk.incubator.vector");
    }

    @Test
    void theManualsFlagsLeaveOnlyTheNoticeOfTheIncubator() throws Exception {
        String row = Files.readAllLines(Project.ROOT.resolve("docs/installing.md")).stream()
                .filter(line -> line.startsWith("| module path |"))
                .findFirst()
                .orElseThrow();
        List<String> flags = List.of(
                row.substring(row.indexOf('`') + 1, row.lastIndexOf('`')).split(" "));

        Output output = run(flags, modules().stream(), ENCODE);

        assertThat(output.out()).containsExactly(DECODED);
        assertThat(output.err().lines()).containsExactly("WARNING: Using incubator modules: jdk.incubator.vector");
    }

    @Test
    void missingNativesAreNamedEveryTime() throws Exception {
        Stream<Path> portable = modules().stream()
                .filter(entry -> !entry.getFileName().toString().matches(NATIVE_JAR));

        List<String> lines = run(List.of(), portable, ENCODE, ENCODE, OPEN_GL).out();

        assertThat(lines).hasSize(3);
        assertThat(lines.subList(0, 2))
                .allSatisfy(
                        line -> assertThat(line)
                                .containsPattern(
                                        "Add the dependencies org.bytedeco:ffmpeg:[\\d.-]+:\\w+-\\w+ and org.bytedeco:javacpp:"));
        assertThat(lines.get(2)).contains("org.lwjgl:lwjgl-opengl").doesNotContain("libegl1");
    }
}
