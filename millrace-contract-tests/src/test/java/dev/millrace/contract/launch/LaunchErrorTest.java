package dev.millrace.contract.launch;

import static dev.millrace.contract.fixture.Fixtures.launch;
import static dev.millrace.contract.fixture.Fixtures.playToEnd;
import static dev.millrace.contract.fixture.Fixtures.recorder;
import static dev.millrace.contract.fixture.Fixtures.registry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.PipelineException;
import dev.millrace.registry.Registry;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class LaunchErrorTest {
    /** Each line has a {@code ^} before the place that its error must point at. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        fakesrc ! ^fakesnik                         | did you mean "fakesink"?
        fakesrc ^num-bufers=1 ! fakesink            | did you mean "num-buffers"?
        fakesrc ! queue ^leaky=downsteam ! fakesink | did you mean "downstream"?
        fakesrc ^num-buffers=many                   | not a whole number
        fakesrc name=source ^sorce. ! fakesink      | did you mean "source"?
        fakesrc name=a fakesink ^name=a             | already has an element named "a"
        fakesrc !^                                  | expected an element
        fakesrc ! ^! fakesink                       | expected an element
        ^! fakesink                                 | expected an element
        ^num-buffers=1                              | must follow an element
        filesrc location=^                          | expected a value
        filesrc location=^"a ! fakesink             | never closed
        filesrc location=^? ! fakesink              | no value was given
        ^( fakesrc ! fakesink                       | never closed
        fakesrc ^)                                  | closes nothing
        ^( )                                        | empty
        ^queue.( fakesrc )                          | not a bin
        fakesrc name=a ^a.                          | linked to nothing
        fakesrc ^a/b ! fakesink                     | between two elements
        fakesrc ! a/b,w=^[5,1] ! fakesink           | low to high
        fakesrc ^, fakesink                         | unexpected ','
        fakesink ^! fakesrc                         | fakesink0 has no output
        fakesrc name=a a.video ^! fakesink          | no output "video", only src
        ticker ^! tick/x-raw,kind=20 ! fakesink     | kind=20
        identity name=a ! identity ^! a.            | circle
        summer ^sauce::weight=1                     | no pad or child "sauce"
        ticker ! summer ^sink_0::wieght=1           | did you mean "weight"?
        tee name=t summer name=s t.src_0,src_1 ^! s.sink_0 | as many
        ^gopher://localhost/x ! fakesink            | no element reads addresses
        """)
    void pointsAtThePlaceAndSaysWhatIsWrong(String marked, String problem) {
        assertThatThrownBy(() -> launch(marked.replace("^", "")))
                .isInstanceOfAny(IllegalArgumentException.class, PipelineException.class)
                .hasMessageContaining(problem)
                .hasMessageContaining("(column " + (marked.indexOf('^') + 1) + ")");
    }

    @Test
    void showsTheLineWithACaret() {
        assertThatThrownBy(() -> launch("fakesrc\n ! fakesnik")).hasMessage("""
            there is no element "fakesnik"; did you mean "fakesink"? (line 2, column 4)
               ! fakesnik
                 ^""");
    }

    @Test
    void emptyLinesAndSpareValuesAreRefused() {
        assertThatThrownBy(() -> launch(" ")).hasMessageContaining("the pipeline is empty");
        assertThatThrownBy(() -> launch("fakesrc", 1)).hasMessageContaining("more values than ? marks");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ticker label=x://me:hunter2@localhost/ ! nothing",
                "x://me:hunter2^@localhost/ ! fakesink",
                "ticker password=\"my hunter2\" ! fakesink",
                "ticker user-pw = hunter2"
            })
    void passwordsAreHidden(String line) {
        assertThatThrownBy(() -> launch(line))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageNotContaining("hunter2");
    }

    static List<String> hugeLines() {
        return List.of(
                "x".repeat(2 << 20),
                "( ".repeat(100_000),
                "identity ! ".repeat(10_000) + "fakesink",
                ".a ".repeat(100_000),
                "tee name=t summer name=s " + "t. ! s. ".repeat(50_000),
                "x".repeat(500_000),
                "ticker ticks=" + "9".repeat(500_000),
                "ticker label=" + "x://".repeat(100_000) + " nothing");
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("hugeLines")
    void aHugeLineGetsAShortRefusal(String line) {
        assertThatThrownBy(() -> launch(line))
                .isInstanceOf(IllegalArgumentException.class)
                .message()
                .hasSizeLessThan(1000);
    }

    @Test
    void aLineAtTheLimitsRuns() {
        try (Pipeline pipeline = launch(
                "ticker ticks=2 ! " + "( ".repeat(64) + "identity ! ".repeat(434) + "recorder" + " )".repeat(64))) {
            playToEnd(pipeline);
            assertThat(recorder(pipeline, 0).ticks()).containsExactly(0, 1);
        }
    }

    @Test
    void randomWordsAreBuiltOrRefusedButNeverCrashTheParser() {
        List<String> words = List.of(
                "ticker",
                "identity",
                "summer",
                "tee",
                "tickdemux",
                "recorder",
                "!",
                "!",
                "!",
                ":",
                "(",
                ")",
                "bin.(",
                "name=a",
                "name=b",
                "a.",
                "b.",
                ".src",
                ".sink",
                "a.sink_0,sink_1",
                "a.src",
                ".",
                "tick/x-raw",
                "a::b=1",
                "\"",
                "\\",
                "=",
                "?");
        Registry registry = registry();
        Random random = new Random(5);
        for (int i = 0; i < 5000; i++) {
            String line = random.ints(1 + random.nextInt(7), 0, words.size())
                    .mapToObj(words::get)
                    .collect(Collectors.joining(i % 10 == 0 ? "" : " "));
            try {
                Millrace.parse(registry, line).close();
            } catch (RuntimeException e) {
                assertThat(e)
                        .as(line)
                        .isInstanceOfAny(IllegalArgumentException.class, PipelineException.class)
                        .hasMessageContaining("column");
            }
        }
    }
}
