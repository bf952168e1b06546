package dev.millrace.contract.isolation;

import static dev.millrace.contract.fixture.Fixtures.launch;
import static dev.millrace.contract.fixture.Fixtures.preroll;
import static dev.millrace.contract.fixture.Fixtures.takeMessages;
import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.graph.Element;
import dev.millrace.graph.Pipeline;
import dev.millrace.message.Message;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests pass in one JVM in any order, as nothing that one changes is there for the next. */
class SharedStateTest {
    private static final Pattern SHARED = Pattern.compile(
            "^\\s*((private|protected|public) )?static (?!final|class|interface|enum|record|abstract|<)[^(={]*[=;]"
                    + "|^\\s*((private|protected|public) )?static final .*= new (Atomic\\w+|Random|\\w*(List|Map|Set|Queue|Deque))\\b");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        'private static int count;'                            | true
        'static final List<String> LOG = new ArrayList<>();'   | true
        'static final List<String> NAMES = List.of();'         | false
        'private static int count() {'                         | false
        """)
    void recognisesSharedState(String line, boolean shared) {
        assertThat(SHARED.matcher(line).find()).isEqualTo(shared);
    }

    @Test
    void noTestOfThisModuleHasAStaticFieldThatChanges() throws IOException {
        List<String> lines = new ArrayList<>();
        try (Stream<Path> files = Files.walk(Path.of("src", "test", "java"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                lines.addAll(Files.readAllLines(file));
            }
        }
        assertThat(lines).isNotEmpty().filteredOn(SHARED.asPredicate()).isEmpty();
    }

    @Test
    void pipelinesShareNeitherNamesNorALedgerNorABus() {
        try (Pipeline first = launch("ticker ! recorder");
                Pipeline second = launch("ticker ! recorder")) {
            preroll(first);
            assertThat(second.children())
                    .map(Element::path)
                    .containsExactly("/pipeline0/ticker0", "/pipeline0/recorder0");
            assertThat(second.account().allocations()).isZero();
            assertThat(takeMessages(second, Message.class)).isEmpty();
        }
    }
}
