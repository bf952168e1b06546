package dev.millrace.conformance;

import dev.millrace.conformance.Table.Departure;
import dev.millrace.time.Format;
import dev.millrace.time.Seek;
import dev.millrace.time.SeekFlag;
import dev.millrace.time.Segment;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

class SegmentConformanceTest {
    private static final Map<Integer, Departure> DEPARTURES = Map.of(
            494,
            new Departure(
                    "a start further back from the end than the stream is long wraps round in the reference, and lands at the end",
                    "0.5 1.0 0 0 0 199999998 0 0 199999998 true"));

    @TestFactory
    Stream<DynamicTest> everyRow() throws IOException {
        return Table.check(
                "segment.tsv",
                600,
                DEPARTURES,
                row -> apply(segment(row), row.get(9), List.of(row.get(10).split(" ", -1))));
    }

    private static Segment segment(List<String> row) {
        return Segment.of(Format.TIME)
                .withRate(Double.parseDouble(row.get(0)))
                .withAppliedRate(Double.parseDouble(row.get(1)))
                .withBase(number(row, 2))
                .withOffset(number(row, 3))
                .withStart(number(row, 4))
                .withStop(number(row, 5))
                .withTime(number(row, 6))
                .withPosition(number(row, 7))
                .withDuration(number(row, 8));
    }

    private static String apply(Segment segment, String operation, List<String> arguments) {
        return switch (operation) {
            case "to-running-time" -> join(segment.toRunningTime(number(arguments, 0)));
            case "to-stream-time" -> join(segment.toStreamTime(number(arguments, 0)));
            case "position-from-running-time" -> join(segment.positionFromRunningTime(number(arguments, 0)));
            case "position-from-stream-time" -> join(segment.positionFromStreamTime(number(arguments, 0)));
            case "clip" ->
                segment.clip(number(arguments, 0), number(arguments, 1))
                        .map(span -> join(span.start(), span.stop()))
                        .orElse("false");
            case "seek" ->
                segment.apply(seek(arguments))
                        .map(s -> join(
                                s.rate(),
                                s.appliedRate(),
                                s.base(),
                                s.offset(),
                                s.start(),
                                s.stop(),
                                s.time(),
                                s.position(),
                                s.duration(),
                                s.position() != segment.position()))
                        .orElse("false");
            default -> throw new AssertionError("unknown operation " + operation);
        };
    }

    private static Seek seek(List<String> arguments) {
        Seek seek = Seek.to(Format.TIME, 0)
                .withRate(Double.parseDouble(arguments.get(0)))
                .withStart(bound(arguments, 2))
                .withStop(bound(arguments, 4));
        return arguments.get(1).equals("flush") ? seek : seek.without(SeekFlag.FLUSH);
    }

    private static Seek.Bound bound(List<String> arguments, int index) {
        Map<String, Seek.Anchor> anchors =
                Map.of("SET", Seek.Anchor.START, "END", Seek.Anchor.END, "NONE", Seek.Anchor.KEEP);
        return new Seek.Bound(anchors.get(arguments.get(index)), number(arguments, index + 1));
    }

    private static long number(List<String> words, int index) {
        return Long.parseLong(words.get(index));
    }

    private static String join(Object... values) {
        return Stream.of(values).map(String::valueOf).collect(Collectors.joining(" "));
    }
}
