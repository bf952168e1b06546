package dev.millrace.video.internal.convert;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.caps.Caps;
import dev.millrace.event.CapsEvent;
import dev.millrace.graph.Element;
import dev.millrace.graph.Pipeline;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.Sample;
import dev.millrace.query.Allocation;
import dev.millrace.query.AllocationQuery;
import dev.millrace.testkit.Harness;
import dev.millrace.video.ChromaSite;
import dev.millrace.video.Colorimetry;
import dev.millrace.video.VideoFormat;
import dev.millrace.video.VideoInfo;
import dev.millrace.video.VideoMeta;
import java.util.List;
import org.junit.jupiter.api.Test;

class ConvertScaleTest {
    private static final String RAW = "video/x-raw,";
    private static final String GRAY = RAW + "format=GRAY8,width=2,height=2,framerate=1/1";

    private static Buffer frame(String caps) {
        return Buffer.allocate(VideoInfo.fromCaps(Caps.parse(caps)).size());
    }

    private static VideoInfo negotiated(String elements, String input, String output) {
        String caps = RAW + "framerate=1/1," + input;
        try (Harness harness =
                Harness.parse(elements).input(caps).output(RAW + output).play()) {
            harness.push(frame(caps));
            try (Sample sample = harness.pull()) {
                assertThat(sample.buffer().size())
                        .isEqualTo(VideoInfo.fromCaps(sample.caps()).size());
                return VideoInfo.fromCaps(sample.caps());
            }
        }
    }

    private static String size(String input, String output) {
        VideoInfo info = negotiated("videoscale", "format=GRAY8," + input, output);
        return info.width() + "x" + info.height() + " " + info.pixelAspectRatio();
    }

    @Test
    void sizesAreChosenAsGStreamerDoes() {
        assertThat(size("width=192,height=108", "width=64")).isEqualTo("64x108 3/1");
        assertThat(size("width=192,height=108", "height=36")).isEqualTo("192x36 1/3");
        assertThat(size("width=192,height=108", "width=[1,64],height=[1,64]")).isEqualTo("64x64 16/9");
        assertThat(size("width=192,height=108", "width=[1,64],height=[1,64],pixel-aspect-ratio=1/1"))
                .isEqualTo("64x36 1/1");
        assertThat(size("width=108,height=192", "width=[1,64],height=[1,64],pixel-aspect-ratio=1/1"))
                .isEqualTo("36x64 1/1");
        assertThat(size("width=40,height=30", "pixel-aspect-ratio=2/1")).isEqualTo("20x30 2/1");
        assertThat(size("width=40,height=30", "pixel-aspect-ratio=[1/9,9/1]")).isEqualTo("40x30 1/1");
        assertThat(size("width=321,height=240", "width=100,pixel-aspect-ratio=1/1"))
                .isEqualTo("100x75 1/1");
        assertThat(size("width=720,height=576,pixel-aspect-ratio=16/15", "pixel-aspect-ratio=1/1"))
                .isEqualTo("768x576 1/1");
    }

    @Test
    void theFormatThatLosesLeastIsChosen() {
        String size = ",width=4,height=4";
        assertThat(negotiated("videoconvert", "format=I420" + size, "format={RGB,GRAY8,NV12}")
                        .format())
                .isEqualTo(VideoFormat.NV12);
        assertThat(negotiated("videoconvert", "format=RGBA" + size, "format={I420,RGB,AYUV}")
                        .format())
                .isEqualTo(VideoFormat.AYUV);
        assertThat(negotiated("videoconvert", "format=P010_10LE" + size, "format={NV12,I420_10LE}")
                        .format())
                .isEqualTo(VideoFormat.I420_10LE);
    }

    @Test
    void coloursKeepTheirMeaningWhenTheDefaultChangesWithTheSize() {
        VideoInfo small = negotiated("videoscale", "format=I420,width=8,height=720", "width=4,height=360");
        assertThat(small.colorimetry()).isEqualTo(Colorimetry.BT709);
        assertThat(small.chromaSite()).isEqualTo(ChromaSite.MPEG2);
        assertThat(negotiated("videoconvert", "format=I420,width=4,height=4,colorimetry=bt709", "format=RGB")
                        .colorimetry())
                .hasToString("1:1:5:1");
    }

    @Test
    void bordersKeepTheProportions() {
        for (boolean borders : new boolean[] {true, false}) {
            try (Harness harness = Harness.parse("videoscale add-borders=" + borders)
                    .input(GRAY)
                    .output(RAW + "width=4,height=2,pixel-aspect-ratio=1/1")
                    .play()) {
                harness.push(Buffer.copyOf(new byte[] {9, 9, 0, 0, 9, 9, 0, 0}));
                int edge = borders ? 0 : 9;
                assertThat(harness.pullBytes()).containsExactly(edge, 9, 9, edge, edge, 9, 9, edge);
            }
        }
    }

    @Test
    void anUnchangedFrameIsCopiedOnlyIfItsStridesAreNotUnderstood() {
        for (boolean understood : new boolean[] {true, false}) {
            try (Harness harness = Harness.parse("videoconvert ! videoscale")
                            .input(GRAY)
                            .allocation(understood ? Allocation.NONE.withMeta(VideoMeta.class) : Allocation.NONE)
                            .play();
                    Buffer plain = frame(GRAY)) {
                harness.push(plain.retain());
                try (Sample sample = harness.pull()) {
                    assertThat(sample.buffer()).isSameAs(plain);
                }
                assertThat(harness.inputPad()
                                .peerQuery(new AllocationQuery(Caps.parse(GRAY)))
                                .orElseThrow()
                                .supports(VideoMeta.class))
                        .isTrue();
                harness.push(Buffer.copyOf(new byte[] {1, 2, 3, 4}).addMeta(VideoMeta.of(new long[1], new int[] {2})));
                assertThat(harness.pullBytes())
                        .isEqualTo(understood ? new byte[] {1, 2, 3, 4} : new byte[] {1, 2, 0, 0, 3, 4, 0, 0});
            }
        }
    }

    @Test
    void neighboursWorkInOnePassWithThePropertiesOfBoth() {
        String convert = "videoconvert alpha-value=0.2";
        String scale = "videoscale method=nearest-neighbour";
        for (String line : List.of(convert + " name=first ! " + scale, scale + " name=first ! " + convert)) {
            try (Harness harness = Harness.parse(line)
                    .input(GRAY)
                    .output(RAW + "format=RGBA,width=4,height=4")
                    .play()) {
                harness.push(Buffer.copyOf(new byte[] {10, 90, 0, 0, 10, 90, 0, 0}));
                assertThat(harness.pullBytes()).startsWith(10, 10, 10, 51, 10, 10, 10, 51, 90, 90, 90, 51);
                assertThat(harness.pipeline()
                                .element("first", Element.class)
                                .account()
                                .allocations())
                        .isZero();
            }
        }
    }

    @Test
    void eachElementAloneDoesOnlyItsOwnPart() {
        assertThatThrownBy(() -> run("videoconvert ! video/x-raw,width=8"))
                .hasMessageContaining("width")
                .hasMessageContaining("insert videoscale");
        assertThatThrownBy(() -> run("videoscale ! video/x-raw,format=RGB"))
                .hasMessageContaining("format")
                .hasMessageContaining("insert videoconvert");
    }

    @Test
    void aSourceThatCanMakesTheFramesAsTheyAreWanted() {
        try (Pipeline pipeline = Millrace.parse("videotestsrc num-buffers=1 ! videoconvert ! videoscale name=last"
                + " ! video/x-raw,format=BGR,width=50,height=20 ! fakesink")) {
            pipeline.run();
            assertThat(pipeline.element("last", Element.class).account().allocations())
                    .isZero();
        }
    }

    private static void run(String tail) {
        try (Pipeline pipeline =
                Millrace.parse("videotestsrc num-buffers=1 ! " + GRAY + " ! " + tail + " ! fakesink")) {
            pipeline.run();
        }
    }

    @Test
    void capsAndPropertiesMayChangeInMidStream() {
        String white = RAW + "format=RGBA,width=1,height=1,framerate=1/1";
        try (Harness harness = Harness.parse("videoconvert name=convert ! videoscale")
                .input(GRAY)
                .output(white)
                .play()) {
            harness.push(frame(GRAY));
            assertThat(harness.pullBytes()).containsExactly(0, 0, 0, -1);
            harness.push(new CapsEvent(Caps.parse(white)));
            harness.push(Buffer.copyOf(new byte[] {1, 2, 3, 4}));
            assertThat(harness.pullBytes()).containsExactly(1, 2, 3, 4);
            harness.pipeline().element("convert", Element.class).set("alpha-mode", "set");
            harness.push(Buffer.copyOf(new byte[] {1, 2, 3, 4}));
            assertThat(harness.pullBytes()).containsExactly(1, 2, 3, -1);
        }
    }

    @Test
    void theSteadyStateAllocatesNothing() {
        try (Harness harness = Harness.parse("videoconvertscale name=convert")
                .input(GRAY)
                .output(RAW + "format=NV12,width=8")
                .play()) {
            for (int i = 0; i < 20; i++) {
                harness.push(frame(GRAY));
                harness.pull().close();
            }
            assertThat(harness.pipeline()
                            .element("convert", Element.class)
                            .account()
                            .allocations())
                    .isEqualTo(1);
        }
    }
}
