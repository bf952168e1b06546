package dev.millrace.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.Millrace;
import dev.millrace.base.Sink;
import dev.millrace.caps.Caps;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.MemoryPlan;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.Probe;
import dev.millrace.memory.Buffer;
import dev.millrace.message.StallMessage;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class MemoryPlanTest {
    private static final List<String> VIDEO_STAGES = List.of(
            "identity",
            "videoconvert ! video/x-raw,format=RGB",
            "videoconvert ! video/x-raw,format=I420",
            "videoconvert ! videoscale ! video/x-raw,format=BGRx,width=200,height=120",
            "videoscale ! video/x-raw,width=96,height=64",
            "videoflip video-direction=90r",
            "videocrop left=4 top=2",
            "videorate ! video/x-raw,framerate=45/1");
    private static final List<String> AUDIO_STAGES = List.of(
            "identity",
            "volume volume=0.5",
            "audioconvert dithering=none ! audio/x-raw,format=F32LE,channels=2",
            "audioconvert dithering=none ! audio/x-raw,format=S16LE",
            "audioresample ! audio/x-raw,rate=48000",
            "audioresample ! audio/x-raw,rate=16000",
            "audiorate",
            "level");

    private static String randomLine(Random random) {
        boolean video = random.nextBoolean();
        String source = video
                ? "videotestsrc pattern=ball num-buffers=40 ! video/x-raw,format=I420,width=160,height=96"
                : "audiotestsrc num-buffers=60 ! audio/x-raw,format=S16LE,rate=44100,channels=1";
        List<String> stages = video ? VIDEO_STAGES : AUDIO_STAGES;
        return source
                + randomChain(random, stages)
                + switch (random.nextInt(3)) {
                    case 0 -> " ! fakesink";
                    case 1 ->
                        " ! tee name=t" + queue(random) + randomChain(random, stages) + " ! fakesink t." + queue(random)
                                + randomChain(random, stages) + " ! fakesink";
                    default ->
                        " ! tee name=t" + queue(random) + " ! m. t." + queue(random) + " ! m. "
                                + (video ? "compositor" : "audiomixer") + " name=m" + randomChain(random, stages)
                                + " ! fakesink";
                };
    }

    private static String randomChain(Random random, List<String> stages) {
        return IntStream.range(0, random.nextInt(4))
                .mapToObj(
                        _ -> random.nextInt(3) == 0 ? queue(random) : " ! " + stages.get(random.nextInt(stages.size())))
                .collect(Collectors.joining());
    }

    private static String queue(Random random) {
        return " ! queue"
                + List.of(
                                "",
                                " max-size-buffers=" + random.nextInt(4, 12),
                                " max-size-bytes=200000",
                                " max-size-time=300000000")
                        .get(random.nextInt(4));
    }

    /** Plays to the end and gives a checksum of what each sink got. */
    private static List<Long> play(Pipeline pipeline) {
        List<CRC32> sums = new ArrayList<>();
        for (Element element : pipeline.children()) {
            if (element.isSink()) {
                CRC32 sum = new CRC32();
                sums.add(sum);
                element.sinkPads().getFirst().addProbe(new Probe() {
                    @Override
                    public Buffer onBuffer(Buffer buffer) {
                        sum.update(buffer.toArray());
                        return buffer;
                    }
                });
            }
        }
        pipeline.play();
        assertThat(pipeline.awaitEnd(Duration.ofSeconds(30)))
                .as(() -> "no end: " + pipeline.bus().poll(StallMessage.class, Duration.ZERO))
                .isTrue();
        return sums.stream().map(CRC32::getValue).toList();
    }

    static Stream<String> randomLines() {
        Random random = new Random(Long.getLong("millrace.seed", 6));
        return Stream.generate(() -> randomLine(random)).limit(Integer.getInteger("millrace.cases", 40));
    }

    @ParameterizedTest
    @MethodSource("randomLines")
    void thePeakKeepsToPlanAndBudgetAndTheOutputStaysTheSame(String line) {
        MemoryPlan plan;
        List<Long> expected;
        try (Pipeline planned = Millrace.parse(line);
                Pipeline free = Millrace.parse(line)) {
            plan = planned.plan();
            expected = play(free);
            assertThat(free.account().peakBytes())
                    .as("%s\n%s", line, plan)
                    .isLessThanOrEqualTo(plan.totalBytes().orElseThrow());
        }
        for (long budget : new long[] {plan.minimumBytes(), plan.minimumBytes() * 3 / 2}) {
            try (Pipeline limited = Millrace.parse(line)) {
                limited.setMemoryBudget(budget);
                assertThat(play(limited)).as(line).isEqualTo(expected);
                assertThat(limited.account().peakBytes()).isLessThanOrEqualTo(budget);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "videotestsrc pattern=ball ! queue ! fakesink",
                "videotestsrc pattern=ball ! video/x-raw,width=1280,height=720,format=I420 ! queue ! videoconvert ! video/x-raw,format=RGB ! queue ! fakesink",
                "videotestsrc pattern=ball ! tee name=t ! queue max-size-buffers=20 ! fakesink t. ! queue max-size-buffers=20 ! fakesink",
                "audiotestsrc ! volume volume=0.3 ! queue ! fakesink"
            })
    void thePlanIsCloseWhenQueuesAreFull(String line) {
        try (Pipeline planned = Millrace.parse(line);
                Pipeline pipeline = Millrace.parse(line)) {
            long total = planned.plan().totalBytes().orElseThrow();
            // The sinks hold on to their first buffer, so the queues fill and stay full.
            pipeline.pause();
            while (pipeline.account().peakBytes() * 1.25 < total) {
                assertThat(pipeline.awaitEnd(Duration.ofMillis(5))).isFalse();
            }
            assertThat(pipeline.account().peakBytes()).isLessThanOrEqualTo(total);
        }
    }

    @Test
    void aPipelineRunsWithinItsOwnMinimum() {
        try (Pipeline pipeline = Millrace.parse("videotestsrc num-buffers=100 ! queue ! videoconvert ! fakesink")) {
            MemoryPlan plan = pipeline.plan();
            pipeline.setMemoryBudget(plan.minimumBytes());
            pipeline.enableStatistics();
            pipeline.run();
            assertThat(pipeline.statistics().peakBytes()).isLessThanOrEqualTo(plan.minimumBytes());
        }
    }

    @Test
    void planningWritesNothing(@TempDir Path folder) {
        Command result = Command.line(
                "plan --json videotestsrc num-buffers=1 ! queue ! filesink location=%s", folder.resolve("out"));
        assertThat(result.out()).containsPattern("\"totalBytes\": \\d+").contains("queue limit");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aLivePipelineCanBePlanned(@TempDir Path folder) {
        assertThat(Command.line("plan videotestsrc is-live=true ! queue ! filesink location=%s", folder.resolve("out"))
                        .out())
                .contains("queue limit max-size-time");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void anUnboundedQueueNamesItsProperty() {
        String line = "videotestsrc ! queue max-size-buffers=0 max-size-bytes=0 max-size-time=0 ! fakesink";
        assertThat(Command.line("plan --json " + line).out())
                .contains("\"totalBytes\": null", "\"boundedBy\": \"max-size-buffers\"");
        assertThat(Command.line("plan " + line).out()).contains("set max-size-buffers on queue0");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1M", "5M", "12M"})
    void aBudgetBelowTheMinimumIsRefusedBeforeAnyOutput(String budget, @TempDir Path folder) {
        String line =
                "videotestsrc pattern=ball ! video/x-raw,format=I420,width=1920,height=1080 ! queue ! videoconvert ! video/x-raw,format=RGB ! filesink location=%s";
        Command result = Command.line("launch --max-memory " + budget + " " + line, folder.resolve("out"));
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err())
                .containsPattern("minimum of [\\d.]+ MiB")
                .contains("largest consumers", "videoconvert0");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aUsersElementTakesPart() {
        try (Pipeline pipeline = new Pipeline()) {
            pipeline.addLinked(
                    Millrace.parseBin("videotestsrc ! video/x-raw,format=GRAY8,width=100,height=10 ! identity"),
                    new Sink(Caps.ANY) {
                        @Override
                        protected FlowResult render(Buffer buffer) {
                            return FlowResult.OK;
                        }

                        @Override
                        protected void planMemory(MemoryPlanner plan) {
                            plan.holds(sinkPad(), 7, "history");
                        }
                    });
            assertThat(pipeline.plan().rows())
                    .filteredOn(row -> row.reason().equals("history"))
                    .singleElement()
                    .extracting(MemoryPlan.Row::bytes)
                    .isEqualTo(7000L);
        }
    }
}
