package dev.millrace.time;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ClockTimeTest {
    @Test
    void scalingIsExactWhereTheProductOverflows() {
        Random random = new Random(3);
        for (int i = 0; i < 10_000; i++) {
            long value = random.nextLong() >> random.nextInt(64);
            long numerator = random.nextLong() >>> random.nextInt(1, 64);
            long denominator = Math.max(1, random.nextLong() >>> random.nextInt(1, 64));
            assertThat(ClockTime.scale(value, numerator, denominator))
                    .isEqualTo(exact(value, numerator, denominator, RoundingMode.FLOOR));
            assertThat(ClockTime.scaleCeil(value, numerator, denominator))
                    .isEqualTo(exact(value, numerator, denominator, RoundingMode.CEILING));
            assertThat(ClockTime.scaleRound(value & Long.MAX_VALUE, numerator, denominator))
                    .isEqualTo(exact(value & Long.MAX_VALUE, numerator, denominator, RoundingMode.HALF_UP));
        }
    }

    private static long exact(long value, long numerator, long denominator, RoundingMode rounding) {
        return new BigDecimal(value)
                .multiply(new BigDecimal(numerator))
                .divide(new BigDecimal(denominator), 0, rounding)
                .min(new BigDecimal(Long.MAX_VALUE))
                .max(new BigDecimal(Long.MIN_VALUE))
                .longValueExact();
    }

    @Test
    void aCalibrationAndItsInverseAgree() {
        Random random = new Random(4);
        for (int i = 0; i < 5000; i++) {
            Calibration line = new Calibration(
                    random.nextLong(1L << 60),
                    random.nextLong(1L << 60),
                    random.nextLong(1L << 40, 1L << 41),
                    1L << 40);
            long internal = line.internal() + random.nextLong(1L << 60);
            assertThat(line.unadjust(line.adjust(internal))).isBetween(internal - 1, internal);
        }
    }

    @Test
    void timesPrintAsHoursMinutesAndSeconds() {
        assertThat(ClockTime.format(3_723_000_000_004L)).isEqualTo("1:02:03.000000004");
        assertThat(ClockTime.format(ClockTime.NONE)).isEqualTo("none");
    }
}
