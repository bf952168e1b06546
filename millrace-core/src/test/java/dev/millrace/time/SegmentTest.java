package dev.millrace.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;

class SegmentTest {
    private static final Segment WHOLE = Segment.of(Format.TIME);
    private static final double[] RATES = {1, -1, 2, -2, 0.5, -0.25, 1.5, -3, 0.1};

    private static void forAll(BiConsumer<Segment, Long> law) {
        Random random = new Random(7);
        for (int i = 0; i < 5000; i++) {
            long start = random.nextLong(3600 * ClockTime.SECOND);
            long stop = start + 100 + random.nextLong(3600 * ClockTime.SECOND);
            Segment segment = WHOLE.withStart(start)
                    .withStop(stop)
                    .withRate(RATES[random.nextInt(RATES.length)])
                    .withAppliedRate(RATES[random.nextInt(RATES.length)])
                    .withBase(random.nextLong(start + 1))
                    .withTime(random.nextLong(start + 1));
            law.accept(segment, random.nextLong(start + 20, stop - 20));
        }
    }

    @Test
    void runningTimeAndPositionInvertToWithinRounding() {
        forAll((segment, position) -> assertThat(segment.positionFromRunningTime(segment.toRunningTime(position)))
                .as("%s", segment)
                .isCloseTo(position, within(Math.abs(segment.rate()) == 1 ? 0L : 3L)));
    }

    @Test
    void streamTimeAndPositionInvertToWithinRounding() {
        forAll((segment, position) -> assertThat(segment.positionFromStreamTime(segment.toStreamTime(position)))
                .as("%s", segment)
                .isCloseTo(position, within(Math.abs(segment.appliedRate()) == 1 ? 0L : 11L)));
    }

    @Test
    void runningTimeGrowsInTheDirectionOfPlay() {
        forAll((segment, position) -> assertThat(segment.toRunningTime(position + (segment.rate() > 0 ? 10 : -10)))
                .isGreaterThan(segment.toRunningTime(position)));
    }

    @Test
    void clippingGivesThePartInside() {
        forAll((segment, position) -> {
            assertThat(segment.clip(0, position)).contains(new Segment.Span(segment.start(), position));
            assertThat(segment.clip(position, Long.MAX_VALUE)).contains(new Segment.Span(position, segment.stop()));
            assertThat(segment.clip(segment.stop(), segment.stop() + 1)).isEmpty();
        });
    }

    @Test
    void aSeekWithoutAFlushAccumulatesRunningTimeAndOneWithResetsIt() {
        forAll((segment, position) -> {
            Seek seek = Seek.to(Format.TIME, 5);
            Segment playing = segment.withPosition(position);
            assertThat(playing.apply(seek.without(SeekFlag.FLUSH)).orElseThrow().toRunningTime(5))
                    .isEqualTo(segment.toRunningTime(position));
            assertThat(playing.apply(seek).orElseThrow().toRunningTime(5)).isZero();
        });
    }

    @Test
    void aSeekGivesTheSpeedAndFlagsThatWereAskedFor() {
        Segment next = WHOLE.withAppliedRate(4)
                .apply(Seek.to(Format.TIME, 10)
                        .withStop(Seek.Bound.at(50))
                        .withRate(-2)
                        .with(SeekFlag.SEGMENT))
                .orElseThrow();
        assertThat(next.rate() * next.appliedRate()).isEqualTo(-2);
        assertThat(List.of(next.start(), next.stop(), next.position())).containsExactly(10L, 50L, 50L);
        assertThat(next.has(SeekFlag.SEGMENT)).isTrue();
        assertThat(next.has(SeekFlag.KEY_UNIT)).isFalse();
    }

    @Test
    void startIsAlwaysSetAndStopIsNeverBelowIt() {
        assertThat(WHOLE.withStart(9).stop()).isEqualTo(ClockTime.NONE);
        assertThatThrownBy(() -> WHOLE.withStart(ClockTime.NONE)).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> WHOLE.withRate(-1).withStart(9).withStop(8))
                .isInstanceOf(IllegalArgumentException.class);
        assertThat(WHOLE.apply(
                        Seek.to(Format.TIME, 9).withStop(Seek.Bound.at(8)).withRate(-1)))
                .isEmpty();
    }

    @Test
    void aSeekInAnotherFormatOrAtNoSpeedIsRefused() {
        assertThat(WHOLE.apply(Seek.to(Format.BYTES, 0))).isEmpty();
        assertThatThrownBy(() -> Seek.to(Duration.ZERO).withRate(0)).hasMessageContaining("pause");
    }
}
