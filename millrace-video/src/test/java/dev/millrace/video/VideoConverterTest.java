package dev.millrace.video;

import static dev.millrace.video.VideoFormat.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.function.ToIntFunction;
import org.junit.jupiter.api.Test;

class VideoConverterTest {
    private final Random random = new Random(4);

    private <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private VideoInfo anyInfo(VideoFormat format, int width, int height) {
        return VideoInfo.of(format, width, height)
                .withColorimetry(any(List.of(Colorimetry.BT601, Colorimetry.BT709, Colorimetry.BT2020))
                        .withRange(any(List.of(Colorimetry.Range.FULL, Colorimetry.Range.LIMITED))))
                .withChromaSite(any(List.of(ChromaSite.values())));
    }

    private void checkNoise(VideoInfo from, VideoInfo to) {
        TestPicture source = TestPicture.noise(from, random.nextInt(4), random);
        Formulas.check(source, source.convertInto(new TestPicture(to, random.nextInt(4)), VideoConverter.of(from, to)));
    }

    @Test
    void anyFormatToAnyOtherFollowsTheFormulas() {
        for (VideoFormat from : values()) {
            for (VideoFormat to : values()) {
                int width = 1 + random.nextInt(40);
                int height = 1 + random.nextInt(7);
                checkNoise(VideoInfo.of(from, width, height), VideoInfo.of(to, width, height));
                checkNoise(anyInfo(from, width, height), anyInfo(to, width, height));
            }
        }
    }

    @Test
    void scalingBetweenAnyFormatsFollowsTheFormulas() {
        for (int i = 0; i < 500; i++) {
            checkNoise(
                    anyInfo(any(List.of(values())), 1 + random.nextInt(70), 1 + random.nextInt(40)),
                    anyInfo(any(List.of(values())), 1 + random.nextInt(40), 1 + random.nextInt(12)));
        }
    }

    @Test
    void theColourBarsHaveTheirPublishedCodes() {
        TestPicture red = new TestPicture(VideoInfo.of(RGB, 1, 1)).fill((c, x, y) -> c == 0 ? 255 : 0);
        VideoInfo yuv = VideoInfo.of(Y444, 1, 1);
        assertThat(red.convertTo(yuv).samples()).containsExactly(81, 90, 240);
        assertThat(red.convertTo(yuv.withColorimetry(Colorimetry.BT709)).samples())
                .containsExactly(63, 102, 240);
        assertThat(red.convertTo(yuv.withFormat(Y444_10LE).withColorimetry(Colorimetry.BT2020))
                        .samples())
                .containsExactly(294, 387, 960);
    }

    @Test
    void aChangeOfLayoutLosesNoBits() {
        for (List<VideoFormat> family : List.of(
                List.of(I420_10LE, P010_10LE, MT2110T, MT2110R),
                List.of(I420, YV12, NV12, NV21, NV12_16L32S),
                List.of(Y42B, YUY2, UYVY),
                List.of(RGBA, ABGR, BGRA, ARGB))) {
            for (VideoFormat from : family) {
                for (VideoFormat to : family) {
                    TestPicture source = TestPicture.noise(VideoInfo.of(from, 83, 71), 0, random);
                    assertThat(source.convertTo(source.info.withFormat(to)).samples())
                            .as("%s to %s", from, to)
                            .isEqualTo(source.samples());
                }
            }
        }
    }

    @Test
    void aDownscaleDoesNotAlias() {
        TestPicture stripes = new TestPicture(VideoInfo.of(GRAY8, 400, 400)).fill((c, x, y) -> (x % 2 + y % 2) * 100);
        for (ScaleMethod method : EnumSet.complementOf(EnumSet.of(ScaleMethod.NEAREST))) {
            TestPicture small = stripes.convertTo(VideoInfo.of(GRAY8, 57, 43), b -> b.method(method));
            for (int i = 3; i < 40; i++) {
                assertThat(small.get(0, i, i)).as("%s", method).isBetween(96, 104);
            }
        }
    }

    @Test
    void everyMethodKeepsARampStraight() {
        TestPicture ramp = new TestPicture(VideoInfo.of(GRAY8, 64, 2)).fill((c, x, y) -> 4 * x);
        for (ScaleMethod method : EnumSet.complementOf(EnumSet.of(ScaleMethod.NEAREST))) {
            TestPicture wide = ramp.convertTo(VideoInfo.of(GRAY8, 128, 5), b -> b.method(method));
            for (int x = 8; x < 120; x++) {
                assertThat(wide.get(0, x, 3)).as("%s", method).isBetween(2 * x - 2, 2 * x);
            }
        }
    }

    @Test
    void nearestRepeatsPixels() {
        TestPicture source = TestPicture.noise(VideoInfo.of(RGB, 9, 5), 0, random);
        VideoInfo large = VideoInfo.of(RGB, 27, 10);
        assertThat(source.convertTo(large, b -> b.method(ScaleMethod.NEAREST)).samples())
                .isEqualTo(new TestPicture(large)
                        .fill((c, x, y) -> source.get(c, x / 3, y / 2))
                        .samples());
    }

    @Test
    void regionsMoveSamplesAndLeaveTheRestAlone() {
        for (VideoFormat format : values()) {
            for (int odd = 0; odd < 2; odd++) {
                int left = 4 + odd;
                TestPicture source = TestPicture.noise(VideoInfo.of(format, 50, 44), 1, random);
                TestPicture target = TestPicture.noise(source.info, 2, random);
                TestPicture expected = new TestPicture(source.info).fill((c, x, y) -> {
                    int sx = format.shiftX(c);
                    int sy = format.shiftY(c);
                    boolean inside =
                            x >= left >> sx && x <= (left + 19) >> sx && y >= left >> sy && y <= (left + 29) >> sy;
                    return inside ? source.get(c, x + (14 >> sx), y + (6 >> sy)) : target.get(c, x, y);
                });
                source.convertInto(
                        target,
                        VideoConverter.builder(source.info, source.info)
                                .sourceRegion(left + 14, left + 6, 20, 30)
                                .targetRegion(left, left, 20, 30)
                                .build());
                assertThat(target.samples()).as("%s at %d", format, left).isEqualTo(expected.samples());
            }
        }
    }

    @Test
    void aBorderSurroundsTheRegionInEveryFormat() {
        TestPicture white = new TestPicture(VideoInfo.of(RGB, 3, 3)).fill((c, x, y) -> 255);
        TestPicture framed = new TestPicture(VideoInfo.of(RGB, 13, 9))
                .fill((c, x, y) -> x >= 3 && x < 8 && y >= 1 && y < 5 ? 255 : 51);
        for (VideoFormat format : values()) {
            Formulas.check(
                    framed,
                    white.convertTo(
                            VideoInfo.of(format, 13, 9),
                            b -> b.targetRegion(3, 1, 5, 4).border(0xFF333333)));
        }
    }

    @Test
    void threadsGiveTheSameBytesAsOne() {
        TestPicture source = TestPicture.noise(VideoInfo.of(NV12, 801, 603), 3, random);
        for (VideoInfo target : List.of(VideoInfo.of(BGRx, 801, 603), VideoInfo.of(MT2110T, 500, 333))) {
            assertThat(source.convertTo(target).bytes).isEqualTo(source.convertTo(target, b -> b.threads(1)).bytes);
        }
    }

    @Test
    void framesOffTheHeapAreWorkedOnInPlaceWithTheSameResult() {
        List<VideoFormat> usual = List.of(I420, NV12, Y42B, I420_10LE, BGRx, RGBA, xRGB, RGB);
        for (int i = 0; i < 400; i++) {
            List<VideoFormat> formats = i % 4 == 0 ? List.of(values()) : usual;
            int width = any(List.of(32, 64, 96, 34, 75));
            TestPicture source = TestPicture.noise(anyInfo(any(formats), width + 6, 14), random.nextInt(4), random);
            TestPicture target = TestPicture.noise(anyInfo(any(formats), width + 8, 16), random.nextInt(4), random);
            boolean scaled = random.nextInt(3) == 0;
            VideoConverter converter = VideoConverter.builder(source.info, target.info)
                    .sourceRegion(any(List.of(0, 2, 5)), 2, width, 12)
                    .targetRegion(random.nextInt(9), 2, scaled ? width / 2 : width, scaled ? 5 : 12)
                    .build();

            assertThat(source.convertedOffHeap(target, converter))
                    .as("%s to %s", source.info, target.info)
                    .isEqualTo(source.convertInto(target, converter).bytes);
        }
    }

    @Test
    void fieldsAreNotMixed() {
        VideoInfo interlaced = VideoInfo.of(I420, 8, 48).withInterlaced(true);
        TestPicture.Samples fields = (c, x, y) -> y % 2 == 0 ? 60 : 200;
        VideoInfo target = interlaced.withSize(8, 20).withFormat(Y42B);
        assertThat(new TestPicture(interlaced).fill(fields).convertTo(target).samples())
                .isEqualTo(new TestPicture(target).fill(fields).samples());
    }

    @Test
    void ditherKeepsTheMeanThatRoundingLoses() {
        TestPicture between = new TestPicture(VideoInfo.of(Y444_10LE, 64, 64)).fill((c, x, y) -> 401);
        for (String dither : List.of("none", "bayer", "verterr", "floyd-steinberg", "sierra-lite")) {
            int[] samples = between.convertTo(VideoInfo.of(Y444, 64, 64), b -> b.option("dither", dither))
                    .samples();
            assertThat(Arrays.stream(samples).average().orElseThrow())
                    .as(dither)
                    .isCloseTo(dither.equals("none") ? 100 : 100.25, within(0.02));
        }
        int[] coarse = between.convertTo(VideoInfo.of(Y444, 64, 64), b -> b.option("dither-quantization", 16))
                .samples();
        assertThat(coarse).containsOnly(96, 112);
    }

    @Test
    void alphaIsKeptSetOrMultiplied() {
        TestPicture half = new TestPicture(VideoInfo.of(RGBA, 1, 1)).fill((c, x, y) -> 100);
        VideoInfo argb = VideoInfo.of(ARGB, 1, 1);
        assertThat(half.convertTo(argb, b -> b.option("alpha-value", 0.2)).bytes)
                .containsExactly(100, 100, 100, 100);
        assertThat(half.convertTo(argb, b -> b.option("alpha-value", 0.2).option("alpha-mode", "set")).bytes)
                .containsExactly(51, 100, 100, 100);
        assertThat(half.convertTo(argb, b -> b.option("alpha-value", 0.2).option("alpha-mode", "mult")).bytes)
                .containsExactly(20, 100, 100, 100);
    }

    @Test
    void transferAndPrimariesChangeOnlyOnRequest() {
        TestPicture color = new TestPicture(VideoInfo.of(RGB, 1, 1)).fill((c, x, y) -> c == 0 ? 255 : c == 1 ? 0 : 188);
        VideoInfo linear = color.info.withColorimetry(Colorimetry.parse("1:1:1:7"));
        assertThat(color.convertTo(linear).samples()).containsExactly(255, 0, 188);
        assertThat(color.convertTo(linear, b -> b.option("gamma-mode", "remap")).samples())
                .containsExactly(255, 0, 128);
        // By BT.2087, BT.709's red is 0.6274, 0.0691, 0.0164 in BT.2020, and its blue 0.0433, 0.0114, 0.8956.
        assertThat(color.convertTo(linear, b -> b.option("gamma-mode", "remap").option("primaries-mode", "fast"))
                        .samples())
                .containsExactly(166, 19, 119);
    }

    @Test
    void matrixAndChromaModesSkipTheirSteps() {
        TestPicture source = TestPicture.noise(VideoInfo.of(I420, 10, 6), 0, random);
        VideoInfo target = VideoInfo.of(Y444, 10, 6).withColorimetry(Colorimetry.BT709);
        int[] repeated = new TestPicture(target)
                .fill((c, x, y) -> c == 0 ? source.get(0, x, y) : source.get(c, x / 2, y / 2))
                .samples();
        for (String mode : List.of("none", "input-only", "output-only")) {
            assertThat(source.convertTo(
                                    target, b -> b.option("matrix-mode", mode).option("chroma-mode", "none"))
                            .samples())
                    .isEqualTo(repeated);
        }
    }

    @Test
    void sharpeningStressesAnEdge() {
        TestPicture edge = new TestPicture(VideoInfo.of(GRAY8, 16, 1)).fill((c, x, y) -> x < 8 ? 80 : 160);
        ToIntFunction<Double> peak = sharpen -> Arrays.stream(edge.convertTo(
                                VideoInfo.of(GRAY8, 40, 1),
                                b -> b.method(ScaleMethod.LANCZOS).option("sharpen", sharpen))
                        .samples())
                .max()
                .orElseThrow();
        assertThat(peak.applyAsInt(0.0)).isGreaterThan(160).isLessThan(peak.applyAsInt(1.0));
    }

    @Test
    void wrongChoicesAreRefused() {
        VideoInfo info = VideoInfo.of(I420, 8, 8);
        assertThatThrownBy(() -> VideoConverter.builder(info, info).sourceRegion(4, 0, 5, 8))
                .hasMessageContaining("does not lie within a frame of 8x8");
        assertThatThrownBy(() -> VideoConverter.builder(info, info).option("blur", 1))
                .hasMessageContaining("no option 'blur'");
        assertThatThrownBy(() -> new TestPicture(info)
                        .convertInto(new TestPicture(info.withSize(4, 4)), VideoConverter.of(info, info)))
                .hasMessageContaining("build another");
    }
}
