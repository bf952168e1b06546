package dev.millrace.video.internal.convert.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.millrace.base.Twins;
import java.io.File;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KernelTest {
    @Test
    @Timeout(300)
    void theVectorTwinsAreInUseOnceWarm() throws InterruptedException {

        for (Kernel kernel : Kernel.values()) {
            assertThat(kernel.awaitWarm())
                    .as("%s", kernel)
                    .isInstanceOf(VectorKernels.class)
                    .isSameAs(kernel.get());
        }
        assertThatCode(TwinComparison::compareAll)
                .as("compiled, they give the same bits")
                .doesNotThrowAnyException();
    }

    @ParameterizedTest
    @ValueSource(ints = {128, 256, 512})
    @Timeout(300)
    void theTwinsAreBitIdenticalAtEveryWidthAndLength(int bits) throws Exception {
        String classPath =
                String.join(File.pathSeparator, home(TwinComparison.class), home(Kernel.class), home(Twins.class));
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "--add-modules=jdk.incubator.vector",
                        "-XX:+UseSerialGC",
                        "-XX:TieredStopAtLevel=1",
                        "-Ddev.millrace.video.vectorBits=" + bits,
                        "-cp",
                        classPath,
                        TwinComparison.class.getName())
                .redirectErrorStream(true)
                .start();
        try {
            assertThat(new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                    .contains("identical at " + bits + " bits");
        } finally {
            process.destroy();
        }
    }

    private static String home(Class<?> type) throws URISyntaxException {
        return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI())
                .toString();
    }
}
