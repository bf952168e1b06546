package dev.millrace.conformance;

import dev.millrace.time.Calibration;
import java.io.IOException;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

class ClockConformanceTest {
    @TestFactory
    Stream<DynamicTest> everyRow() throws IOException {
        return Table.check("clock.tsv", 100, Map.of(), row -> {
            long[] n = row.subList(1, 6).stream().mapToLong(Long::parseLong).toArray();
            Calibration calibration = new Calibration(n[1], n[2], n[3], n[4]);
            return Long.toString(
                    row.getFirst().equals("adjust") ? calibration.adjust(n[0]) : calibration.unadjust(n[0]));
        });
    }
}
