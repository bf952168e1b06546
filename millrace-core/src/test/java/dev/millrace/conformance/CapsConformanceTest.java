package dev.millrace.conformance;

import dev.millrace.caps.Caps;
import dev.millrace.conformance.Table.Departure;
import java.io.IOException;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

class CapsConformanceTest {
    private static final String WRAPS = "the reference wraps an int that overflows round to -1";
    private static final String LOSES_ANY =
            "the reference's simplify loses the other memory types that ANY features allow";
    private static final String UNFIXED = "the reference's fixate leaves a gint64 range, so its result is not fixed";
    private static final String REDUNDANT =
            "the same set: the reference keeps a second structure that its first one covers";
    private static final String OFF_STEP =
            "1, 2 and 3 are not multiples of 4, but the reference finds them in [-12, 12, 4]";

    private static final Map<Integer, Departure> DEPARTURES = Map.ofEntries(
            departure(30, WRAPS, "ERROR"),
            departure(34, WRAPS, "ERROR"),
            departure(153, WRAPS, "ERROR"),
            departure(171, WRAPS, "ERROR"),
            departure(
                    306,
                    LOSES_ANY,
                    "video/x-raw, width=(int)[ 1, 321 ], format=(string){ RGB, YUY2, YV12 }, height=(int){ 480, 2147483647, 720, 1 }; "
                            + "video/x-raw(ANY), width=(int)320, format=(string){ YUY2, BGRx, NV12 }, height=(int)[ 240, 720, 8 ]; "
                            + "video/x-raw, width=(int)[ 320, 640 ], format=(string){ YUY2, RGBA }, height=(int){ 2147483647, 480 }; "
                            + "video/x-raw, width=(int){ 320, 2147483647, 1920 }, format=(string){ NV12, YUY2, P010_10LE, YV12 }; "
                            + "video/x-raw(memory:GLMemory), width=(int){ 1280, 320, 2147483647, 4096 }, height=(int)[ 120, 480, 2 ]"),
            departure(
                    324,
                    LOSES_ANY,
                    "image/jpeg(memory:GLMemory), height=(int)2147483647; video/x-raw(ANY), height=(int)2147483647; "
                            + "video/x-raw(memory:DMABuf), height=(int)720"),
            departure(
                    328,
                    LOSES_ANY,
                    "video/x-raw(ANY), colorimetry=(string)sRGB, pixel-aspect-ratio=(fraction)1/255, "
                            + "width=(int)[ 160, 2147483647 ], height=(int)1; "
                            + "video/x-raw, colorimetry=(string){ sRGB, bt601, bt2100-pq }, width=(int){ 1920, 321, 160 }, height=(int)1; "
                            + "video/x-raw(memory:GLMemory), pixel-aspect-ratio=(fraction){ 1/255, 10/11, 4/3 }, width=(int)1920"),
            departure(429, UNFIXED, "test/x-value, v=(gint64)0"),
            departure(435, UNFIXED, "test/x-value, v=(gint64)-12"),
            departure(469, UNFIXED, "application/x-meter, gain=(double)100, bytes=(gint64)-4294967296, shift=(int)-12"),
            departure(476, UNFIXED, "application/x-meter, bytes=(gint64)-4294967296"),
            departure(
                    584,
                    REDUNDANT,
                    "audio/mpeg, framed=(boolean)true, mpegversion=(int){ 1, 3, 2 }, codec_data=(buffer){ 1190, 1388 }"),
            departure(
                    599,
                    REDUNDANT,
                    "application/x-meter, taps=(int)< [ 1, 4 ], { (int)2, (int)3 } >, gain=(double)0.25, "
                            + "label=(string)left, bytes=(gint64)1099511627776"),
            departure(1014, OFF_STEP, "false"));

    private static Map.Entry<Integer, Departure> departure(int line, String reason, String answer) {
        return Map.entry(line, new Departure(reason, answer));
    }

    @TestFactory
    Stream<DynamicTest> everyRow() throws IOException {
        return Table.check(
                "caps.tsv",
                1199,
                DEPARTURES,
                row -> row.getFirst().equals("print")
                        ? print(row.get(1))
                        : apply(row.getFirst(), Caps.parse(row.get(1)), Caps.parse(row.get(2)))
                                .toString());
    }

    private static String print(String text) {
        try {
            return Caps.parse(text).toString();
        } catch (IllegalArgumentException e) {
            return "ERROR";
        }
    }

    private static Object apply(String operation, Caps a, Caps b) {
        return switch (operation) {
            case "simplify" -> a.simplify();
            case "normalize" -> a.normalize();
            case "fixate" -> a.fixate();
            case "truncate" -> a.truncate();
            case "is-fixed" -> a.isFixed();
            case "intersect" -> a.intersect(b);
            case "intersect-first" -> a.intersectFirst(b);
            case "subtract" -> a.subtract(b);
            case "merge" -> a.merge(b);
            case "is-subset" -> a.isSubsetOf(b);
            case "is-equal" -> a.isEquivalentTo(b);
            case "can-intersect" -> a.canIntersect(b);
            default -> throw new AssertionError("unknown operation " + operation);
        };
    }
}
