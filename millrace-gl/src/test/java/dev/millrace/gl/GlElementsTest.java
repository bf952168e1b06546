package dev.millrace.gl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.caps.Caps;
import dev.millrace.caps.Fraction;
import dev.millrace.caps.Structure;
import dev.millrace.elements.AppSink;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.Stamp;
import dev.millrace.event.TagEvent;
import dev.millrace.graph.Element;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Account;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferPool;
import dev.millrace.memory.Mapping;
import dev.millrace.memory.Memory;
import dev.millrace.memory.Sample;
import dev.millrace.message.HaveContextMessage;
import dev.millrace.message.WarningMessage;
import dev.millrace.node.State;
import dev.millrace.query.Allocation;
import dev.millrace.query.AllocationQuery;
import dev.millrace.testkit.Harness;
import dev.millrace.time.ClockTime;
import dev.millrace.video.VideoFormat;
import dev.millrace.video.VideoInfo;
import dev.millrace.video.VideoMeta;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GlElementsTest extends GlTest {
    private static final String SOURCE = "videotestsrc num-buffers=3 ! video/x-raw,format=RGBA,width=322,height=242 ! ";
    private static final String PIXEL = "video/x-raw,format=RGBA,width=1,height=1,framerate=30/1";
    private static final String SWAP =
            "varying vec2 v_texcoord; uniform sampler2D tex; void main() { gl_FragColor = texture2D(tex, v_texcoord).bgra; }";

    private Harness harness(String line, Object... values) {
        Harness harness = Harness.parse(line, values);
        harness.pipeline().setContext(gl.toContext());
        return harness;
    }

    private List<byte[]> frames(String line, Object... values) {
        try (Harness harness = harness(line, values)) {
            return harness.pullAll(sample -> sample.buffer().toArray());
        }
    }

    private static Buffer pixel(int... rgba) {
        return Buffer.copyOf(new byte[] {(byte) rgba[0], (byte) rgba[1], (byte) rgba[2], (byte) rgba[3]});
    }

    @ParameterizedTest
    @ValueSource(strings = {"identity", "90r", "180", "90l", "horiz", "vert", "ul-lr", "ur-ll"})
    void flipsGiveTheBytesOfVideoflip(String direction) {
        assertThat(frames(SOURCE + "glupload ! glvideoflip video-direction=? ! gldownload", direction))
                .hasSize(3)
                .containsExactlyElementsOf(frames(SOURCE + "videoflip video-direction=?", direction));
    }

    @ParameterizedTest
    @CsvSource({
        "rotate-90, 90r",
        "rotate-270, 90l",
        "flip-rotate-0, horiz",
        "flip-rotate-90, ur-ll",
        "flip-rotate-180, vert",
        "flip-rotate-270, ul-lr"
    })
    void automaticFlipsFollowTheTag(String tag, String direction) {
        List<String> results = new ArrayList<>();
        for (String line : List.of(
                "glupload ! glvideoflip method=automatic ! gldownload", "videoflip video-direction=" + direction)) {
            try (Harness harness = harness(line).input("video/x-raw,format=RGBA,width=3,height=2,framerate=1/1")) {
                harness.push(new TagEvent(Structure.of("taglist").with("image-orientation", tag), false, Stamp.next()));
                byte[] bytes = new byte[24];
                new Random(1).nextBytes(bytes);
                harness.push(Buffer.copyOf(bytes));
                try (Sample sample = harness.pull()) {
                    results.add(VideoInfo.fromCaps(sample.caps()).width()
                            + Arrays.toString(sample.buffer().toArray()));
                }
            }
        }
        assertThat(results.get(0)).isEqualTo(results.get(1));
    }

    @Test
    void threeFiltersCostOneUploadAndOneDownloadAFrame() {
        List<byte[]> frames = frames(
                SOURCE + "glupload ! glvideoflip video-direction=90r ! glshader fragment=? ! queue ! glcolorscale"
                        + " ! video/x-raw(memory:GLMemory),width=121,texture-target=2D ! gldownload",
                SWAP);
        assertThat(frames).hasSize(3).allMatch(bytes -> bytes.length == 121 * 161 * 4);
        assertThat(gl.uploads()).isEqualTo(3);
        assertThat(gl.downloads()).isEqualTo(3);
    }

    @Test
    void anApplicationTakesTexturesWithNoDownload() {
        List<Integer> drawn = new ArrayList<>();
        String transfers;
        try (GlContext gl = GlContext.create();
                Pipeline pipeline = Millrace.parse("videotestsrc num-buffers=5 ! glupload ! glcolorconvert"
                        + " ! video/x-raw(memory:GLMemory),format=RGBA ! appsink name=out")) {
            pipeline.setContext(gl.toContext());
            pipeline.play();
            pipeline.element("out", AppSink.class).forEach(sample -> {
                Memory memory = sample.buffer().memories().getFirst();
                try (Mapping _ = memory.map(GlMemory.READ)) {
                    int texture = GlMemory.of(memory).textureId();
                    gl.run(() -> drawn.add(texture)); // your GL calls
                }
            });
            transfers = gl.uploads() + " up, " + gl.downloads() + " down";
        }
        assertThat(transfers).isEqualTo("5 up, 0 down");
        assertThat(drawn).hasSize(5).doesNotContain(0);
    }

    @Test
    void allElementsOfAPipelineShareOneContextAndLeaveNoTexture() {
        List<GlContext> made = new CopyOnWriteArrayList<>();
        try (Pipeline pipeline =
                Millrace.parse(SOURCE + "glupload ! glshader ! fakesink " + SOURCE + "glupload ! fakesink")) {
            pipeline.bus().addSyncHandler(message -> {
                if (message instanceof HaveContextMessage have) {
                    made.add(GlContext.fromContext(have.context()).orElseThrow());
                }
                return true;
            });
            pipeline.run();
            assertThat(made.getFirst().textureCount()).isPositive();
            pipeline.setState(State.READY);
            assertThat(made.getFirst().textureCount()).isZero();
            pipeline.run();
        }
        assertThat(made).hasSize(1);
        assertThat(made.getFirst().uploads()).isEqualTo(12);
        assertThat(made.getFirst().textureCount()).isZero();
    }

    @Test
    void texturesOfAnotherContextAreCarriedOver() {
        try (GlContext other = GlContext.create();
                Harness harness = harness("glshader fragment=? ! gldownload", SWAP)
                        .input(PIXEL.replace("x-raw", "x-raw(memory:GLMemory)"))) {
            harness.push(other.wrap(pixel(1, 2, 3, 4), VideoInfo.of(VideoFormat.RGBA, 1, 1)));
            assertThat(harness.pullBytes()).containsExactly(3, 2, 1, 4);
        }
    }

    @Test
    void theAllocationQueryOffersAPoolOfTextures() {
        Caps caps = Caps.parse(PIXEL.replace("x-raw", "x-raw(memory:GLMemory)"));
        try (Harness harness = harness("glshader ! gldownload")) {
            harness.push(new CapsEvent(caps));
            Allocation answer =
                    harness.inputPad().peerQuery(new AllocationQuery(caps)).orElseThrow();
            assertThat(answer.supports(VideoMeta.class)).isTrue();
            assertThat(answer.allocators().getFirst().allocator().type()).isEqualTo(GlMemory.TYPE);
            try (BufferPool pool = answer.pools().getFirst()) {
                pool.activate(Account.current());
                Buffer buffer = pool.acquire();
                buffer.fill(0, MemorySegment.ofArray(new byte[] {5, 6, 7, 8}));
                harness.push(buffer);
            }
            assertThat(harness.pullBytes()).containsExactly(5, 6, 7, 8);
            assertThat(gl.uploads()).isOne();
        }
    }

    @Test
    void capsMayChangeAndFlushesPass() {
        try (Harness harness = harness("glupload ! glvideoflip method=horizontal-flip ! gldownload")
                .input(PIXEL)) {
            harness.push(pixel(1, 2, 3, 4));
            assertThat(harness.pullBytes()).containsExactly(1, 2, 3, 4);
            harness.flush().input(PIXEL.replace("width=1", "width=2"));
            harness.push(pixel(1, 2, 3, 4).append(pixel(5, 6, 7, 8)));
            assertThat(harness.pullBytes()).containsExactly(5, 6, 7, 8, 1, 2, 3, 4);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "uniform vec3 tint; uniform float gain, time; void main() { gl_FragColor = vec4(tint * gain, time); }",
                "precision mediump float; uniform vec3 tint; uniform float gain, time;"
                        + " void main() { gl_FragColor = vec4(tint * gain, time); }",
                "#version 100\nprecision mediump float; uniform vec3 tint; uniform float gain, time;"
                        + " void main() { gl_FragColor = vec4(tint * gain, time); }",
                "#version 300 es\nprecision mediump float; uniform vec3 tint; uniform float gain, time; out vec4 c;"
                        + " void main() { c = vec4(tint * gain, time); }",
                "#version 330 core\nuniform vec3 tint; uniform float gain, time, width; out vec4 c;"
                        + " void main() { c = vec4(tint * gain * width, time); }"
            })
    void shadersGetTheirUniformsInEveryVersion(String fragment) {
        try (Harness harness = harness(
                        "glupload ! glshader name=s fragment=? uniforms=? ! gldownload",
                        fragment,
                        "uniforms,gain=(float)0.2,tint=<1.0,0.0,2.0>,typo=1")
                .input(PIXEL)) {
            harness.push(pixel(9, 9, 9, 9).setPts(400 * ClockTime.MILLISECOND));
            assertThat(harness.pullBytes()).containsExactly(51, 0, 102, 102);
            harness.pipeline().element("s").set("uniforms", "gain=1");
            harness.push(pixel(9, 9, 9, 9).setPts(ClockTime.SECOND));
            assertThat(harness.pullBytes()).containsExactly(-1, 0, -1, -1);
            assertThat(harness.messages(WarningMessage.class))
                    .singleElement()
                    .asString()
                    .contains("typo");

            harness.pipeline().element("s").set("uniforms", "uniforms");
            harness.pipeline().element("s").set("fragment", SWAP);
            harness.push(pixel(1, 2, 3, 4));
            assertThat(harness.pullBytes()).containsExactly(3, 2, 1, 4);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"// no version", "precision mediump float;", "#version 100", "#version 330"})
    void aBrokenShaderIsReportedWithItsLine(String first) {
        assertThatThrownBy(() ->
                        frames(SOURCE + "glupload ! glshader fragment=?", first + "\nvoid main() {\n  missing(1);\n}"))
                .isInstanceOf(PipelineException.class)
                .hasMessageContainingAll("fragment shader does not compile", "0:3(", "error", "line 3: missing(1);");
    }

    @Test
    void aUniformOfTheWrongLengthIsRefused() {
        assertThatThrownBy(() -> frames(
                        SOURCE + "glupload ! glshader fragment=? uniforms=?",
                        "uniform vec4 c; void main() { gl_FragColor = c; }",
                        "c=<1.0,0.5>"))
                .hasMessageContaining("the uniform c takes 4 numbers, but it was given 2");
    }

    @Test
    void scalingInterpolates() {
        try (Harness harness = harness("glupload ! glcolorscale ! gldownload")
                .input(PIXEL.replace("width=1", "width=2"))
                .output("video/x-raw,width=1,height=1")) {
            harness.push(pixel(0, 10, 100, 254).append(pixel(100, 30, 0, 254)));
            try (Sample sample = harness.pull()) {
                assertThat(sample.buffer().toArray()).containsExactly(50, 20, 50, -2);
                assertThat(VideoInfo.fromCaps(sample.caps()).pixelAspectRatio()).isEqualTo(new Fraction(2, 1));
            }
        }
    }

    @Test
    void theTwoNamesOfAFlipAgree() {
        Element flip = Millrace.create("glvideoflip");
        flip.set("video-direction", "90l");
        assertThat(flip.get("method")).hasToString("COUNTERCLOCKWISE");
        flip.set("method", "none");
        assertThat(flip.get("video-direction")).hasToString("IDENTITY");
    }

    @Test
    void theOrientationOfAStreamGoesBeforeThatOfItsFile() {
        try (Harness harness = harness("glupload ! glvideoflip method=automatic ! gldownload")
                .input("video/x-raw,format=RGBA,width=3,height=2,framerate=1/1")) {
            Structure tags = Structure.of("taglist");
            harness.push(new TagEvent(tags.with("image-orientation", "rotate-90"), false, Stamp.next()));
            harness.push(new TagEvent(tags.with("image-orientation", "rotate-0"), true, Stamp.next()));
            harness.push(Buffer.copyOf(new byte[24]));
            try (Sample sample = harness.pull()) {
                assertThat(VideoInfo.fromCaps(sample.caps()).width()).isEqualTo(2);
            }
        }
    }
}
