package dev.millrace.contract.launch;

import static dev.millrace.contract.fixture.Fixtures.input;
import static dev.millrace.contract.fixture.Fixtures.launch;
import static dev.millrace.contract.fixture.Fixtures.ms;
import static dev.millrace.contract.fixture.Fixtures.playToEnd;
import static dev.millrace.contract.fixture.Fixtures.recorder;
import static dev.millrace.contract.fixture.Fixtures.ticks;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.caps.Caps;
import dev.millrace.caps.Fraction;
import dev.millrace.contract.fixture.Tick;
import dev.millrace.graph.Pipeline;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LaunchGrammarTest {
    private static String links(Pipeline pipeline) {
        return pipeline.descendants().stream()
                .flatMap(element -> element.srcPads().stream())
                .flatMap(pad -> pad.peer().map(peer -> pad + ">" + peer).stream())
                .collect(Collectors.joining(" "));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        ticker!recorder                                     | ticker0.src>recorder0.sink
        ticker name = a  ! identity ! identity              | a.src>identity0.sink identity0.src>identity1.sink
        a. ! b. ticker name=a recorder name=b               | a.src>b.sink
        ticker name=a recorder name=b a.src ! b.sink        | a.src>b.sink
        ticker .src ! .sink recorder                        | ticker0.src>recorder0.sink
        ticker name=a a.!recorder                           | a.src>recorder0.sink
        summer name=s ticker ! s.sink_4 ticker ! s.         | ticker0.src>s.sink_4 ticker1.src>s.sink_0
        ticker ! s. summer name=s ! recorder                | ticker0.src>s.sink_0 s.src>recorder0.sink
        ticker ! tee name=t t.src_3 ! queue t. ! queue      | ticker0.src>t.sink t.src_3>queue0.sink t.src_0>queue1.sink
        ticker ! tick/x-raw ! recorder                      | ticker0.src>capsfilter0.sink capsfilter0.src>recorder0.sink
        ticker ! ( identity ! queue ) ! recorder            | ticker0.src>identity0.sink identity0.src>queue0.sink queue0.src>recorder0.sink
        bin.( name=b ticker name=t ) ( t. ! recorder )      | t.src>recorder0.sink
        ticker ! ( ( identity ) ! ( queue ) ) ! recorder    | ticker0.src>identity0.sink identity0.src>queue0.sink queue0.src>recorder0.sink
        ticker ! ( ( identity ! delay ) ! queue ) ! recorder | ticker0.src>identity0.sink identity0.src>delay0.sink delay0.src>queue0.sink queue0.src>recorder0.sink
        identity ! identity name=identity0                  | identity1.src>identity0.sink
        ticker name=t summer name=s t. : s.                 | t.src>s.sink_0
        tee name=t summer name=s t.src_0,src_1 ! s.sink_3,sink_2 | t.src_0>s.sink_3 t.src_1>s.sink_2
        """)
    void linksAsGstLaunchDoes(String line, String expected) {
        try (Pipeline pipeline = launch(line)) {
            assertThat(links(pipeline)).isEqualTo(expected);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "tick/x-raw,kind=3",
                "tick/x-raw, kind = (int) 3",
                "\"tick/x-raw, kind=3\"",
                "'tick/x-raw,kind=(int)3'",
                "tick/x-raw,\\ kind\\=\\(int\\)3",
                "other/x-type; tick/x-raw,kind={3,4}",
                "tick/x-raw(memory:SystemMemory),kind=[3,5]",
                "tick/x-raw,kind=[1,3] ! tick/x-raw,kind=[3,5]",
                "tick/x-raw,kind=3,note=\"a ! b\"",
                "capsfilter caps=\"tick/x-raw, kind=3\"",
                "capsfilter caps=tick/x-raw,kind=3",
                "\n\ttick/x-raw,\n kind=3\n"
            })
    void capsFilterALink(String caps) {
        try (Pipeline pipeline = launch("ticker ticks=1 ! " + caps + " ! recorder")) {
            playToEnd(pipeline);
            assertThat(input(pipeline, "recorder0")
                            .caps()
                            .orElseThrow()
                            .structure(0)
                            .getInt("kind"))
                    .hasValue(3);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        "a ! b"             | a ! b
        'a "b"'             | a "b"
        "a \\"b\\""         | a "b"
        a\\ b               | a b
        ""                  | ``
        it's                | it's
        C:\\media\\new.mp4  | C:\\media\\new.mp4
        file:///a?b=c&d=(e) | file:///a?b=c&d=(e)
        "?"                 | ?
        日本語.mp4          | 日本語.mp4
        """)
    void valuesAreQuotedOrEscaped(String written, String value) {
        try (Pipeline pipeline = launch("ticker label=" + written + " ! recorder")) {
            assertThat(pipeline.element("ticker0").get("label")).isEqualTo(value);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "a b",
                "x ! filesink location=y",
                "\"",
                "'a",
                "?",
                "",
                "(int)5",
                "12",
                "a\\",
                "a\\\\b",
                "a\\,b",
                "a\\ b",
                "name=x",
                "{a,b}",
                "a\nb",
                ")"
            })
    void aBoundValueStaysText(String value) {
        try (Pipeline pipeline = launch("ticker label=? ! tick/x-raw,note=? ! recorder", value, value)) {
            assertThat(pipeline.children()).hasSize(3);
            assertThat(pipeline.element("ticker0").get("label")).isEqualTo(value);
            assertThat(pipeline.element("capsfilter0").get("caps"))
                    .isEqualTo(Caps.parse("tick/x-raw").with("note", value));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"a b", "x ! fakesink", "\"", "'a", "?", "", "!", "a (1).mp4", "it's", "a\\", "C:\\new", "a=b"})
    void aCommandsWordStaysOneValue(String value) {
        try (Pipeline pipeline = Millrace.parseWords(List.of("filesrc", "location=" + value, "!", "fakesink"))) {
            assertThat(pipeline.element("filesrc0").get("location")).isEqualTo(value);
        }
    }

    @Test
    void boundValuesKeepTheirTypes() {
        try (Pipeline pipeline = launch(
                "( ticker name=? ticks=? latency=?) ! ? ! tick/x-raw,kind=?,rate=?,big=?,n=(int)? ! recorder",
                "t",
                7,
                Duration.ofMillis(2),
                Tick.CAPS,
                3L,
                new Fraction(30, 1),
                1L << 40,
                5)) {
            assertThat(List.of(
                            pipeline.element("t").get("ticks"),
                            pipeline.element("t").get("latency")))
                    .containsExactly(7, ms(2));
            assertThat(pipeline.element("capsfilter0").get("caps")).isEqualTo(Tick.CAPS);
            assertThat(pipeline.element("capsfilter1").get("caps"))
                    .isEqualTo(Caps.parse("tick/x-raw,kind=3,rate=30/1,big=(gint64)1099511627776,n=5"));
        }
    }

    @Test
    void delayedLinksChooseTheirStreamsByCapsOrName() {
        try (Pipeline pipeline = launch(
                "tickfile ! tickdemux streams=3 name=d d. ! queue ! tick/x-raw,kind=3 ! recorder d.tick_1 ! queue ! recorder d. ! queue ! recorder")) {
            playToEnd(pipeline);
            assertThat(ticks(0, 3))
                    .map(n -> input(pipeline, "recorder" + n)
                            .caps()
                            .orElseThrow()
                            .structure(0)
                            .getInt("kind")
                            .orElseThrow())
                    .containsExactly(3, 2, 1);
        }
    }

    @Test
    void aColonLinksEveryStream() {
        try (Pipeline pipeline = launch("tickfile ticks=3 ! tickdemux streams=3 : summer ! recorder")) {
            playToEnd(pipeline);
            assertThat(recorder(pipeline, 0).ticks()).containsExactly(0, 3, 6);
        }
    }

    @Test
    void aDelayedLinkThatNeverHappensSaysWhatStreamsThereAre() {
        try (Pipeline pipeline = launch("tickfile ! tickdemux name=d ! queue ! recorder d. ! audio/x-raw ! recorder")) {
            assertThatThrownBy(() -> playToEnd(pipeline))
                    .hasMessageContainingAll("no audio stream", "tick_0 (tick/x-raw)", "Remove that branch");
        }
    }

    @Test
    void childPropertiesReachElementsAndPadsAlsoLateOnes() {
        try (Pipeline pipeline =
                launch("( t::ticks=3 s::sink_0::weight=2 tickfile name=t ! tickdemux ! summer name=s ) ! recorder")) {
            playToEnd(pipeline);
            assertThat(recorder(pipeline, 0).ticks()).containsExactly(0, 2, 4);
        }
    }

    @Test
    void anAddressMakesItsSourceOrSink(@TempDir Path folder) throws IOException {
        Path in = Files.writeString(folder.resolve("a b"), "contents");
        Path out = folder.resolve("c d");
        try (Pipeline pipeline = launch(in.toUri() + " ! " + out.toUri())) {
            playToEnd(pipeline);
        }
        assertThat(out).hasContent("contents");
    }
}
