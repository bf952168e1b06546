package dev.millrace.caps;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The laws of the algebra, on seeded random caps. Sets are compared by which sample points they hold. */
class CapsLawsTest {
    private static final int SEEDS = Integer.getInteger("seeds", 1000);

    private record Case(Caps a, Caps b, List<Caps> points) {
        void assertSet(Caps result, Predicate<Caps> holds) {
            for (Caps point : points) {
                assertThat(point.isSubsetOf(result))
                        .as("%s in %s", point, result)
                        .isEqualTo(holds.test(point));
            }
        }
    }

    private static void forAll(Consumer<Case> law) {
        for (int seed = 0; seed < SEEDS; seed++) {
            RandomCaps random = new RandomCaps(seed);
            Case given = new Case(
                    random.caps(),
                    random.caps(),
                    Stream.generate(random::point).limit(20).toList());
            try {
                law.accept(given);
            } catch (AssertionError e) {
                throw new AssertionError(
                        "seed " + seed + "\na = " + given.a + "\nb = " + given.b + "\n" + e.getMessage(), e);
            }
        }
    }

    @Test
    void printingRoundTrips() {
        forAll(given -> assertThat(Caps.parse(given.a.toString())).isEqualTo(given.a));
    }

    @Test
    void valuesOfEveryTypeRoundTrip() {
        for (int seed = 0; seed < 5 * SEEDS; seed++) {
            Caps caps = Caps.of(Structure.of("a/b").with("v", new RandomCaps(seed).wild(3)));
            assertThat(Caps.parse(caps.toString())).as("seed %d", seed).isEqualTo(caps);
        }
    }

    @Test
    void damagedTextIsReadOrRefusedWithItsColumn() {
        Random random = new Random(1);
        for (int seed = 0; seed < 3 * SEEDS; seed++) {
            StringBuilder text = new StringBuilder(
                    Structure.of("a/b").with("v", new RandomCaps(seed).wild(2)).toString());
            text.setCharAt(random.nextInt(text.length()), text.charAt(random.nextInt(text.length())));
            text.deleteCharAt(random.nextInt(text.length()));
            Caps read;
            try {
                read = Caps.parse(text.toString());
            } catch (IllegalArgumentException e) {
                assertThat(e).hasMessageContaining("column");
                continue;
            }
            assertThat(Caps.parse(read.toString())).as("%s", text).isEqualTo(read);
        }
    }

    @Test
    void anIntersectionIsASubsetOfBothSides() {
        forAll(given -> {
            for (Caps both : List.of(given.a.intersect(given.b), given.a.intersectFirst(given.b))) {
                assertThat(both.isSubsetOf(given.a) && both.isSubsetOf(given.b))
                        .as("%s", both)
                        .isTrue();
                given.assertSet(both, point -> point.isSubsetOf(given.a) && point.isSubsetOf(given.b));
                assertThat(given.a.canIntersect(given.b)).isEqualTo(!both.isEmpty());
            }
        });
    }

    @Test
    void theOrderOfAnIntersectionDoesNotChangeItsSet() {
        forAll(given -> assertThat(given.a.intersect(given.b).isEquivalentTo(given.b.intersectFirst(given.a)))
                .isTrue());
    }

    @Test
    void mergingAndAppendingGiveTheUnion() {
        forAll(given -> {
            for (Caps either : List.of(given.a.merge(given.b), given.a.append(given.b))) {
                assertThat(given.a.isSubsetOf(either) && given.b.isSubsetOf(either))
                        .isTrue();
                given.assertSet(either, point -> point.isSubsetOf(given.a) || point.isSubsetOf(given.b));
            }
        });
    }

    @Test
    void subtractingLosesNothingElseAndAddsNothing() {
        forAll(given -> {
            Caps left = given.a.subtract(given.b);
            given.assertSet(
                    left, point -> point.isSubsetOf(given.a) && (!point.isSubsetOf(given.b) || point.isSubsetOf(left)));
        });
    }

    @Test
    void subtractingASupersetLeavesNothing() {
        forAll(given -> assertThat(given.a.intersect(given.b).subtract(given.b)).isEqualTo(Caps.EMPTY));
    }

    @Test
    void aSubsetHoldsNoOtherPoint() {
        forAll(given -> {
            assertThat(given.a.isSubsetOf(given.a)).isTrue();
            if (given.a.isSubsetOf(given.b)) {
                given.assertSet(given.a, point -> point.isSubsetOf(given.a) && point.isSubsetOf(given.b));
            }
        });
    }

    @Test
    void simplifyingAndNormalizingKeepTheSet() {
        forAll(given -> {
            Caps all = given.a.append(given.b);
            given.assertSet(all.simplify(), point -> point.isSubsetOf(all));
            given.assertSet(all.normalize(), point -> point.isSubsetOf(all));
            assertThat(all.simplify().size()).isLessThanOrEqualTo(all.size());
            assertThat(all.normalize().structures().stream().flatMap(s -> s.fields().values().stream()))
                    .noneMatch(ValueList.class::isInstance);
        });
    }

    @Test
    void fixatingGivesOneMember() {
        forAll(given -> {
            Caps fixed = given.a.fixate();
            assertThat(fixed.isFixed()).isEqualTo(given.a.size() > 0);
            assertThat(fixed.isSubsetOf(given.a.truncate())).isTrue();
        });
    }
}
