package dev.millrace.media.internal.decode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.caps.Caps;
import dev.millrace.graph.Bin;
import dev.millrace.graph.PadBlock;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.PipelineException;
import dev.millrace.graph.Probe;
import dev.millrace.graph.SinkPad;
import dev.millrace.memory.Buffer;
import dev.millrace.message.BufferingMessage;
import dev.millrace.message.WarningMessage;
import dev.millrace.node.State;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class DecodeBinTest {
    private static final String BOTH =
            " name=d  d. ! queue ! audio/x-raw ! fakesink name=a  d. ! queue ! video/x-raw ! fakesink name=v";

    @TempDir
    Path folder;

    private final Toys toys = new Toys();

    private Path file(String streams, String packets) throws IOException {
        return Files.writeString(folder.resolve("a b!.toy"), "TOY" + streams + "\n" + packets);
    }

    private Pipeline decode(Path file, String rest) {
        return Millrace.parse(toys.registry, "filesrc location=? ! " + rest, file);
    }

    private static List<Caps> record(Pipeline pipeline, String sink) {
        List<Caps> seen = new CopyOnWriteArrayList<>();
        SinkPad pad = pipeline.element(sink).sinkPads().getFirst();
        pad.addProbe(new Probe() {
            @Override
            public Buffer onBuffer(Buffer buffer) {
                seen.add(pad.caps().orElseThrow());
                return buffer;
            }
        });
        return seen;
    }

    @Test
    void eachBranchGetsItsStreamFromTheBestDecoderInEveryRun() throws IOException {
        for (String bin : List.of("decodebin", "decodebin3", "queue ! decodebin")) {
            try (Pipeline pipeline = decode(file("asv", "0210220"), bin + BOTH)) {
                List<Caps> video = record(pipeline, "v");
                List<Caps> audio = record(pipeline, "a");
                for (int run = 1; run <= 3; run++) {
                    pipeline.run();
                    assertThat(video).hasSize(3 * run).containsOnly(Toys.VIDEO);
                    assertThat(audio).hasSize(3 * run).containsOnly(Toys.AUDIO);
                    pipeline.setState(run == 1 ? State.READY : State.NULL);
                    assertThat(pipeline.element("d").srcPads()).isEmpty();
                }
            }
        }
        assertThat(toys.work).containsOnlyKeys("toyvideo", "toyaudio");
    }

    @Test
    void anUnlinkedOutputIsNeverDecodedAndStallsNothing() throws IOException {
        try (Pipeline pipeline = decode(
                file("va", "0".repeat(5000) + "1" + "0".repeat(5000) + "1"), "decodebin ! audio/x-raw ! fakesink")) {
            pipeline.run();
        }
        assertThat(toys.work).isEqualTo(Map.of("toyaudio", 2));
    }

    @Test
    void videoComesFirstAndNoMorePadsLast() throws IOException {
        List<String> heard = new CopyOnWriteArrayList<>();
        try (Pipeline pipeline = decode(file("av", "01"), "decodebin name=d ! fakesink")) {
            pipeline.element("d")
                    .addPadListener(pad -> heard.add(pad.name() + " " + StreamKind.of(pad.queryCaps(Caps.ANY))));
            pipeline.element("d").addNoMorePadsListener(() -> heard.add("no more"));
            pipeline.run();
        }
        assertThat(heard).containsExactly("src_0 VIDEO", "src_1 AUDIO", "no more");
    }

    @Test
    void anOutputThatIsBlockedAndLinkedLaterLosesNothing() throws Exception {
        try (Pipeline pipeline = decode(file("v", "0000"), "decodebin name=d  fakesink name=v")) {
            List<Caps> video = record(pipeline, "v");
            CompletableFuture<PadBlock> block = new CompletableFuture<>();
            pipeline.element("d").addPadListener(pad -> block.complete(pad.block()));
            pipeline.play();
            try (PadBlock held = block.get()) {
                held.blocked().get();
                pipeline.element("d").link(pipeline.element("v"));
            }
            pipeline.run();
            assertThat(video).hasSize(4);
        }
    }

    @Test
    void capsAndParsebinStopBeforeTheDecoder() throws IOException {
        for (String bin : List.of("decodebin caps=video/x-toy", "parsebin")) {
            try (Pipeline pipeline = decode(file("av", "011"), bin + " ! fakesink name=v")) {
                List<Caps> video = record(pipeline, "v");
                pipeline.run();
                assertThat(video).hasSize(2).containsOnly(Caps.parse("video/x-toy"));
            }
        }
        assertThat(toys.work).isEmpty();
    }

    @Test
    void onlyTheWantedTypeAppearsOnRequest() throws IOException {
        try (Pipeline pipeline =
                decode(file("va", "011"), "decodebin caps=audio/x-raw expose-all-streams=false ! fakesink")) {
            pipeline.run();
        }
        assertThat(toys.work).isEqualTo(Map.of("toyaudio", 2));
    }

    @Test
    void undecodableSoundIsAWarningAndSubtitlesAreNot() throws IOException {
        try (Pipeline pipeline = decode(file("sv?", "012"), "decodebin ! fakesink")) {
            pipeline.run();
            assertThat(pipeline.bus()
                            .poll(WarningMessage.class, Duration.ZERO)
                            .orElseThrow()
                            .text())
                    .contains("a b!.toy", "audio/x-mystery");
            assertThat(pipeline.bus().poll(WarningMessage.class, Duration.ZERO)).isEmpty();
        }
    }

    @Test
    void noDecodableStreamNamesTheFileAndTheType() throws IOException {
        try (Pipeline pipeline = decode(file("?s", "01"), "decodebin ! fakesink")) {
            assertThatThrownBy(pipeline::run)
                    .isInstanceOf(PipelineException.class)
                    .hasMessageContainingAll("a b!.toy", "audio/x-mystery");
        }
    }

    @Test
    void aBranchWithNoStreamIsAnError() throws IOException {
        try (Pipeline pipeline = decode(file("v", "00"), "decodebin" + BOTH)) {
            assertThatThrownBy(pipeline::run).hasMessageContainingAll("a b!.toy", "no audio stream");
        }
    }

    @Test
    void closingAtAnyMomentLeavesNothing() throws IOException {
        Path file = file("av", "01".repeat(500));
        Random random = new Random(7);
        for (int i = 0; i < 100; i++) {
            try (Pipeline pipeline = decode(file, "decodebin" + BOTH)) {
                pipeline.play();
                pipeline.awaitEnd(Duration.ofNanos(random.nextInt(3_000_000)));
                pipeline.setState(State.NULL);
                assertThat(pipeline.failure()).isEmpty();
                assertThat(pipeline.element("d", Bin.class).children()).isEmpty();
            }
        }
    }

    @Test
    void uridecodebinReadsAnUnescapedAddressAndDecodesOnlyWhatIsLinked() throws IOException {
        try (Pipeline pipeline = Millrace.parse(
                toys.registry, "uridecodebin uri=? ! video/x-raw ! fakesink", "file://" + file("av", "01011"))) {
            pipeline.run();
        }
        assertThat(toys.work).isEqualTo(Map.of("toyvideo", 3));
    }

    @Test
    void uridecodebinFollowsASourceWithSometimesPads() {
        try (Pipeline pipeline = Millrace.parse(toys.registry, "uridecodebin uri=toy://camera" + BOTH)) {
            pipeline.run();
            pipeline.setState(State.READY);
            pipeline.run();
        }
        assertThat(toys.work).isEqualTo(Map.of("toyvideo", 2, "toyaudio", 2));
    }

    @Test
    void bufferingIsPostedAlsoForOneStream() throws IOException {
        try (Pipeline pipeline = Millrace.parse(
                toys.registry,
                "uridecodebin uri=? use-buffering=true buffer-size=400 ! fakesink",
                file("v", "0".repeat(500)).toUri())) {
            CompletableFuture<Boolean> full = new CompletableFuture<>();
            pipeline.bus().addListener(message -> {
                if (message instanceof BufferingMessage fill && fill.buffering().percent() == 100) {
                    full.complete(true);
                }
            });
            pipeline.pause();
            assertThat(full).succeedsWithin(Duration.ofSeconds(30));
            pipeline.run();
        }
        assertThat(toys.work).isEqualTo(Map.of("toyvideo", 500));
    }

    @Test
    void uridecodebinExplainsABadAddress() {
        assertThatThrownBy(() -> Millrace.parse("uridecodebin uri=/in.mp4 ! fakesink"))
                .hasMessageContaining("file://");
        assertThatThrownBy(() -> Millrace.parse("uridecodebin uri=odd://x ! fakesink"))
                .hasMessageContaining("odd:");
        try (Pipeline pipeline = Millrace.parse("uridecodebin ! fakesink")) {
            assertThatThrownBy(pipeline::run).hasMessageContaining("set uri");
        }
    }

    @Test
    void aLimitGivesEvenALoneStreamItsQueue() throws IOException {
        try (Pipeline pipeline = decode(file("v", "000"), "decodebin max-size-bytes=4000000000 ! fakesink")) {
            pipeline.pause();
            assertThat(pipeline.awaitState(Duration.ofSeconds(30))).isTrue();
            assertThat(pipeline.descendants())
                    .filteredOn(element -> element.typeName().equals("multiqueue"))
                    .extracting(queue -> queue.get("max-size-bytes"))
                    .containsExactly(4_000_000_000L);
        }
    }
}
