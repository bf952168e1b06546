package dev.millrace.caps;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Seeded caps over a universe so small that random ones often overlap. */
final class RandomCaps {
    private static final List<String> NAMES = List.of("video/x-raw", "video/x-raw", "video/x-raw", "image/jpeg");
    private static final List<String> FIELDS = List.of("width", "bytes", "format", "rate", "gain", "taps", "flags");
    private static final CapsFeatures GL = CapsFeatures.of("memory:GLMemory");
    private static final String AWKWARD = "aZ09 \t\n\"'\\,;=(){}[]<>/:.+-_é日\0";

    private final Random random;
    private final List<String> fields = new ArrayList<>(FIELDS);

    RandomCaps(long seed) {
        random = new Random(seed * 0x9E3779B97F4A7C15L);
        Collections.shuffle(fields, random);
        fields.subList(1 + random.nextInt(3), fields.size()).clear();
    }

    Caps caps() {
        return random.nextInt(30) == 0 ? pick(List.of(Caps.ANY, Caps.EMPTY)) : Caps.of(some(this::structure));
    }

    /** One media type that has every field. */
    Caps point() {
        Structure point =
                Structure.of(pick(NAMES)).withFeatures(random.nextInt(5) == 0 ? GL : CapsFeatures.SYSTEM_MEMORY);
        for (String field : fields) {
            point = point.with(field, field.equals("flags") ? new FlagSet(random.nextInt(4), -1) : single(field));
        }
        return Caps.of(point);
    }

    /** A value of any type, with extreme numbers and awkward text. */
    Object wild(int depth) {
        return switch (random.nextInt(depth == 0 ? 11 : 15)) {
            case 0 -> pick(List.of(random.nextInt(), Integer.MIN_VALUE, Integer.MAX_VALUE, 0));
            case 1 -> pick(List.of(random.nextLong(), Long.MIN_VALUE, Long.MAX_VALUE, 0L));
            case 2 -> pick(List.of(Double.longBitsToDouble(random.nextLong()), random.nextDouble(), 2.0, -0.0, 1e17));
            case 3 -> random.nextBoolean();
            case 4 ->
                random.ints(random.nextInt(6), 0, AWKWARD.length())
                        .mapToObj(i -> AWKWARD.substring(i, i + 1))
                        .collect(Collectors.joining());
            case 5 -> pick(List.of("1", "true", "1/2", "NULL", "ANY", "🎞", "I420"));
            case 6 -> new Fraction(random.nextInt(), 1 + random.nextInt(Integer.MAX_VALUE));
            case 7 ->
                Bytes.of(Arrays.copyOf(BigInteger.valueOf(random.nextLong()).toByteArray(), random.nextInt(5)));
            case 8 -> pick(List.of(new Bitmask(random.nextLong()), new FlagSet(random.nextInt(), random.nextInt())));
            case 9 -> pick(List.of(new Unsigned(random.nextLong(), true), new Unsigned(7, false), random.nextFloat()));
            case 10 -> choice(pick(FIELDS));
            // The text form gives an outermost collection one type, so only inner ones can mix types.
            case 11 -> ValueArray.of(new ValueList(some(() -> wild(depth - 1))));
            case 12 -> ValueList.of(new ValueArray(some(() -> wild(depth - 1))));
            case 13 -> Structure.of("inner").with("v", wild(depth - 1));
            default -> caps().with("v", wild(depth - 1));
        };
    }

    private Structure structure() {
        Structure structure = Structure.of(pick(NAMES))
                .withFeatures(
                        random.nextInt(4) == 0 ? pick(List.of(GL, CapsFeatures.ANY)) : CapsFeatures.SYSTEM_MEMORY);
        for (String field : fields) {
            structure = random.nextInt(6) == 0
                    ? structure
                    : structure.with(
                            field, random.nextInt(3) == 0 ? new ValueList(some(() -> choice(field))) : choice(field));
        }
        return structure;
    }

    private Object choice(String field) {
        int low = random.nextInt(-3, 3);
        int high = low + random.nextInt(1, 5);
        int step = random.nextInt(1, 4);
        return switch (random.nextInt(3) == 0 ? "" : field) {
            case "width" -> new IntRange(low * step, high * step, step);
            case "bytes" -> new LongRange((long) low * step, (long) high * step, step);
            case "rate" -> new FractionRange(new Fraction(low, 2), new Fraction(high, 2));
            case "gain" -> new DoubleRange(low / 2.0, high / 2.0);
            case "taps" -> ValueArray.of(new IntRange(0, step), ValueList.of(step - 1, step));
            default -> single(field);
        };
    }

    private Object single(String field) {
        int number = random.nextInt(-6, 9);
        return switch (field) {
            case "width" -> number;
            case "bytes" -> (long) number;
            case "format" -> pick(List.of("I420", "NV12", "RGB", "BGRx"));
            case "rate" -> new Fraction(number, 4);
            case "gain" -> number / 4.0;
            case "taps" -> ValueArray.of(random.nextInt(3), random.nextInt(3));
            default -> new FlagSet(random.nextInt(4), random.nextInt(4));
        };
    }

    private <T> List<T> some(Supplier<T> maker) {
        return Stream.generate(maker).limit(1 + random.nextInt(3)).toList();
    }

    private <T> T pick(List<T> options) {
        return options.get(random.nextInt(options.size()));
    }
}
