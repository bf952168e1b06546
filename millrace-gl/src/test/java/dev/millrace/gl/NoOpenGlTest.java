package dev.millrace.gl;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.Millrace;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.PipelineException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs in a JVM of its own, since a process loads its GL driver once. */
class NoOpenGlTest {
    public static void main(String[] args) {
        for (String middle : List.of("glupload", "glupload", "identity")) {
            try (Pipeline pipeline = Millrace.parse("videotestsrc num-buffers=1 ! " + middle + " ! fakesink")) {
                pipeline.run();
                System.out.println(middle + " ran");
            } catch (PipelineException e) {
                System.out.println(e.getMessage());
            }
        }
    }

    private static List<String> run(String option, Map<String, String> environment) throws Exception {
        ProcessBuilder builder = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "--enable-native-access=ALL-UNNAMED",
                        "-XX:TieredStopAtLevel=1",
                        option,
                        "-cp",
                        System.getProperty("java.class.path"),
                        NoOpenGlTest.class.getName())
                .redirectErrorStream(true);
        builder.environment().remove("JAVA_TOOL_OPTIONS");
        builder.environment().putAll(environment);
        Process process = builder.start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output.lines().toList();
    }

    private static void assertExplained(List<String> lines) {
        assertThat(lines).hasSize(3).endsWith("identity ran");
        assertThat(lines.subList(0, 2))
                .allSatisfy(line -> assertThat(line).contains("glupload0", "libegl1", "libgl1-mesa-dri"));
    }

    @Test
    void aMissingLibraryNamesThePackages() throws Exception {
        assertExplained(run("-Dorg.lwjgl.egl.libname=libNoSuchEGL.so", Map.of()));
    }

    @Test
    void aMissingDriverNamesThePackages(@TempDir Path empty) throws Exception {
        assertExplained(run("-Xshare:auto", Map.of("__EGL_VENDOR_LIBRARY_DIRS", empty.toString())));
    }

    @Test
    void aWorkingDriverPrintsNothing() throws Exception {
        assertThat(run("-Xshare:auto", Map.of())).containsExactly("glupload ran", "glupload ran", "identity ran");
    }
}
