package dev.millrace.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;

/** The rows of a conformance table as tests, each named by its line number. */
final class Table {
    /** Millrace's answer to a row in which the reference's is not the one to copy. */
    record Departure(String reason, String answer) {}

    private Table() {}

    /** {@code evaluate} gets a row's columns, of which the last is the reference's answer. */
    static Stream<DynamicTest> check(
            String name, int rows, Map<Integer, Departure> departures, Function<List<String>, String> evaluate)
            throws IOException {
        List<String> lines;
        try (InputStream in = Table.class.getResourceAsStream("/conformance/" + name)) {
            lines = new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .toList();
        }
        assertThat(lines).hasSize(rows + 1);
        return IntStream.rangeClosed(2, lines.size())
                .mapToObj(number -> DynamicTest.dynamicTest(name + ":" + number, () -> {
                    List<String> row = List.of(lines.get(number - 1).split("\t", -1));
                    Departure departure = departures.get(number);
                    if (departure == null) {
                        assertThat(evaluate.apply(row)).as("%s", row).isEqualTo(row.getLast());
                    } else {
                        assertThat(evaluate.apply(row))
                                .as(departure.reason())
                                .isEqualTo(departure.answer())
                                .isNotEqualTo(row.getLast());
                    }
                }));
    }
}
