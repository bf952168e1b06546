package dev.millrace.video.internal.fx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.caps.Fraction;
import dev.millrace.caps.Structure;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.StreamStartEvent;
import dev.millrace.event.TagEvent;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.Sample;
import dev.millrace.query.Allocation;
import dev.millrace.testkit.Harness;
import dev.millrace.video.Colorimetry;
import dev.millrace.video.VideoFormat;
import dev.millrace.video.VideoFrame;
import dev.millrace.video.VideoInfo;
import dev.millrace.video.VideoMeta;
import java.util.List;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import org.junit.jupiter.api.Test;

class GeometryTest {
    private static final List<String> DIRECTIONS =
            List.of("identity", "90r", "180", "90l", "horiz", "vert", "ul-lr", "ur-ll");

    /** Checks each output sample against the input pixel that {@code column} and {@code row} name. */
    private static void check(
            Harness harness, VideoInfo info, int width, int height, IntBinaryOperator column, IntBinaryOperator row) {
        VideoFormat format = info.format();
        try (Buffer input = Frames.padded(info, new Random(info.width()))) {
            harness.input(info.toCaps().toString()).push(input.retain());
            try (Sample sample = harness.pull();
                    VideoFrame out = VideoFrame.read(sample);
                    VideoFrame in = VideoFrame.read(input, info)) {
                assertThat(List.of(out.width(), out.height())).containsExactly(width, height);
                for (int c = 0; c < format.components(); c++) {
                    boolean averaged =
                            format.shiftX(c) > format.shiftY(c) && row.applyAsInt(0, 0) != row.applyAsInt(1, 0);
                    for (int y = 0; y < height; y += 1 << format.shiftY(c)) {
                        for (int x = 0; x < width; x += 1 << format.shiftX(c)) {
                            int second = averaged ? Math.min(x + 1, width - 1) : x;
                            int expected = (Frames.at(in, c, column.applyAsInt(x, y), row.applyAsInt(x, y))
                                            + Frames.at(in, c, column.applyAsInt(second, y), row.applyAsInt(second, y))
                                            + 1)
                                    / 2;
                            if (Frames.at(out, c, x, y) != expected) {
                                throw new AssertionError(info + ": component " + c + " is wrong at " + x + "," + y);
                            }
                        }
                    }
                }
            }
        }
    }

    private static void checkTurn(Harness harness, VideoInfo info, String direction) {
        int w = info.width();
        int h = info.height();
        switch (direction) {
            case "90r" -> check(harness, info, h, w, (_, y) -> y, (x, _) -> h - 1 - x);
            case "180" -> check(harness, info, w, h, (x, _) -> w - 1 - x, (_, y) -> h - 1 - y);
            case "90l" -> check(harness, info, h, w, (_, y) -> w - 1 - y, (x, _) -> x);
            case "horiz" -> check(harness, info, w, h, (x, _) -> w - 1 - x, (_, y) -> y);
            case "vert" -> check(harness, info, w, h, (x, _) -> x, (_, y) -> h - 1 - y);
            case "ul-lr" -> check(harness, info, h, w, (_, y) -> y, (x, _) -> x);
            case "ur-ll" -> check(harness, info, h, w, (_, y) -> w - 1 - y, (x, _) -> h - 1 - x);
            default -> check(harness, info, w, h, (x, _) -> x, (_, y) -> y);
        }
    }

    @Test
    void turnsEveryFormatEveryWay() {
        Random random = new Random(1);
        for (String direction : DIRECTIONS) {
            try (Harness harness = Harness.parse("videoflip video-direction=" + direction)) {
                for (VideoFormat format : Frames.untiledFormats()) {
                    checkTurn(harness, VideoInfo.of(format, 1 + random.nextInt(90), 1 + random.nextInt(90)), direction);
                }
            }
        }
    }

    @Test
    void theOlderPropertyWorksWhilePlaying() {
        try (Harness harness = Harness.parse("videoflip method=counterclockwise")) {
            VideoInfo info = VideoInfo.of(VideoFormat.I420, 20, 10).withPixelAspectRatio(new Fraction(2, 1));
            checkTurn(harness, info, "90l");
            assertThat(VideoInfo.fromCaps(harness.outputPad().caps().orElseThrow())
                            .pixelAspectRatio())
                    .isEqualTo(new Fraction(1, 2));
            harness.element().set("method", "vertical-flip");
            checkTurn(harness, info, "vert");
        }
    }

    @Test
    void followsTheOrientationTagWithOneCapsEvent() {
        List<String> tags = List.of(
                "rotate-0",
                "rotate-90",
                "rotate-180",
                "rotate-270",
                "flip-rotate-0",
                "flip-rotate-180",
                "flip-rotate-270",
                "flip-rotate-90");
        VideoInfo info = VideoInfo.of(VideoFormat.I420, 20, 10);
        for (String tag : tags) {
            try (Harness harness = Harness.parse("videoflip method=automatic")
                    .input(info.toCaps().toString())) {
                harness.push(new TagEvent(Structure.of("taglist").with("image-orientation", tag), false));
                checkTurn(harness, info, DIRECTIONS.get(tags.indexOf(tag)));
                assertThat(harness.events().stream().filter(CapsEvent.class::isInstance))
                        .hasSize(1);
                assertThat(harness.events().stream()
                                .filter(TagEvent.class::isInstance)
                                .map(event -> ((TagEvent) event)
                                        .tags()
                                        .getString("image-orientation")
                                        .orElseThrow()))
                        .containsExactly("rotate-0");
            }
        }
    }

    @Test
    void aNewStreamWithNoTagIsUpright() {
        VideoInfo info = VideoInfo.of(VideoFormat.I420, 20, 10);
        try (Harness harness = Harness.parse("videoflip video-direction=auto")
                .input(info.toCaps().toString())) {
            harness.push(new TagEvent(Structure.of("taglist").with("image-orientation", "rotate-180"), false));
            checkTurn(harness, info, "180");
            harness.push(new StreamStartEvent("next"));
            checkTurn(harness, info, "identity");
        }
    }

    @Test
    void cropsEveryFormatByCopyingOrSharing() {
        Random random = new Random(2);
        for (Allocation downstream : List.of(Allocation.NONE, Allocation.NONE.withMeta(VideoMeta.class))) {
            try (Harness harness = Harness.parse("videocrop right=3 bottom=2").allocation(downstream)) {
                for (VideoFormat format : Frames.untiledFormats()) {
                    int top = random.nextInt(5);
                    harness.element().set("top", top);
                    for (int left : new int[] {4, 7}) {
                        harness.element().set("left", left);
                        check(
                                harness,
                                VideoInfo.of(format, 31, 22),
                                28 - left,
                                20 - top,
                                (x, _) -> x + left,
                                (_, y) -> y + top);
                    }
                }
            }
        }
    }

    @Test
    void aCropAllocatesNothingIfDownstreamReadsStrides() {
        try (Harness harness =
                Harness.parse("videocrop left=2 top=2").allocation(Allocation.NONE.withMeta(VideoMeta.class))) {
            check(harness, VideoInfo.of(VideoFormat.NV12, 16, 16), 14, 14, (x, _) -> x + 2, (_, y) -> y + 2);
            assertThat(harness.element().account().allocations()).isZero();
        }
    }

    @Test
    void anAutomaticCropMeetsDownstreamsSize() {
        try (Harness harness =
                Harness.parse("videocrop left=-1 right=-1 top=-1 bottom=1").output("video/x-raw,width=10,height=4")) {
            check(harness, VideoInfo.of(VideoFormat.RGB, 30, 20), 10, 4, (x, _) -> x + 10, (_, y) -> y + 15);
        }
    }

    @Test
    void aCropKeepsTheColoursOfHighDefinition() {
        try (Harness harness = Harness.parse("videocrop top=300").input(Frames.caps("I420", 8, 720, "1/1"))) {
            harness.push(Buffer.allocate(VideoInfo.of(VideoFormat.I420, 8, 720).size()));
            assertThat(VideoInfo.fromCaps(harness.outputPad().caps().orElseThrow())
                            .colorimetry())
                    .isEqualTo(Colorimetry.BT709);
        }
    }

    @Test
    void croppingEverythingIsExplained() {
        try (Harness harness = Harness.parse("videocrop left=3 right=2").input(Frames.caps("GRAY8", 4, 1, "1/1"))) {
            harness.push(Frames.gray(0, 0, 1));
            assertThatThrownBy(harness::pull)
                    .hasMessageContaining("left and right cut off 5 pixels")
                    .hasMessageContaining("only 4");
        }
    }
}
