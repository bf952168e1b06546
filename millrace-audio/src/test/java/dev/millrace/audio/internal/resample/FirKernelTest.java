package dev.millrace.audio.internal.resample;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.audio.AudioFormat;
import dev.millrace.audio.AudioInfo;
import java.lang.foreign.MemorySegment;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A process has one vector width, so each width is tried in a process of its own. */
class FirKernelTest {
    @Test
    void twinsGiveTheSameBitsAtEveryWidth() throws Exception {
        String path = System.getProperty("java.class.path")
                + java.io.File.pathSeparator
                + System.getProperty("jdk.module.path", "")
                + java.io.File.pathSeparator
                + Path.of(Comparison.class
                        .getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .toURI())
                + java.io.File.pathSeparator
                + Path.of("target", "test-classes").toAbsolutePath();
        for (int bytes : new int[] {16, 32, 64}) {
            Process process = new ProcessBuilder(
                            Path.of(System.getProperty("java.home"), "bin", "java")
                                    .toString(),
                            "-XX:+UseSerialGC",
                            "-XX:MaxVectorSize=" + bytes,
                            "--add-modules",
                            "jdk.incubator.vector",
                            "-cp",
                            path,
                            Comparison.class.getName())
                    .redirectErrorStream(true)
                    .start();
            String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            int lanes = Math.min(bytes / Float.BYTES, new VectorFirKernel().width());
            assertThat(output).contains("identical with " + lanes + " lanes");
            assertThat(process.waitFor()).isZero();
        }
    }

    @Test
    void theVectorKernelIsTheOneInUse() throws InterruptedException {
        assertThat(FirKernels.TWINS.awaitWarm()).isInstanceOf(VectorFirKernel.class);
    }

    /** Resamples the same noise in one piece with the plain kernel and in random pieces with the vector one. */
    public static final class Comparison {
        private Comparison() {}

        public static void main(String[] arguments) {
            Random random = new Random(7);
            FirKernel vector = new VectorFirKernel();
            for (int[] rates :
                    new int[][] {{44_100, 48_000}, {48_000, 44_100}, {48_000, 8000}, {8000, 44_100}, {3, 2}}) {
                AudioInfo info = AudioInfo.of(AudioFormat.F32LE, rates[0], 1 + random.nextInt(3));
                float[] sound = new float[(rates[1] == 48_000 ? 5000 : 500 + random.nextInt(100)) * info.channels()];
                IntStream.range(0, sound.length).forEach(i -> sound[i] = random.nextFloat(-1, 1));
                if (!Arrays.equals(
                        run(info, rates[1], new PlainFirKernel(), sound, () -> 4800),
                        run(info, rates[1], vector, sound, () -> 1 + random.nextInt(200)))) {
                    throw new AssertionError("the twins differ for " + Arrays.toString(rates));
                }
            }
            System.out.println("identical with " + vector.width() + " lanes");
        }

        private static float[] run(
                AudioInfo info, int rate, FirKernel kernel, float[] sound, java.util.function.IntSupplier pieces) {
            Resampler resampler = new Resampler(
                    info,
                    rate,
                    new FilterShape(FilterShape.Method.KAISER, 2, info.rate(), rate),
                    1 << 20,
                    Resampler.Interpolation.CUBIC,
                    kernel);
            long frame = info.bytesPerFrame();
            float[] out = new float[sound.length * 6];
            MemorySegment target = MemorySegment.ofArray(out);
            for (int left = sound.length / info.channels(); left > 0; ) {
                int count = Math.min(left, pieces.getAsInt());
                resampler.process(
                        MemorySegment.ofArray(sound).asSlice(resampler.consumed() * frame, count * frame),
                        count,
                        target.asSlice(resampler.produced() * frame, resampler.outputFor(count) * frame));
                left -= count;
            }
            resampler.finish(target.asSlice(resampler.produced() * frame, resampler.tail() * frame));
            return out;
        }
    }
}
