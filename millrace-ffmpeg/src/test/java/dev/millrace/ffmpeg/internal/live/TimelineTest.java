package dev.millrace.ffmpeg.internal.live;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.ffmpeg.internal.av.Av;
import dev.millrace.time.ClockTime;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TimelineTest {
    private static final long FRAME = 40 * ClockTime.MILLISECOND;

    private final Timeline timeline = new Timeline();
    private final Timeline.Cursor stream = new Timeline.Cursor();

    private long place(long time, long now) {
        return timeline.place(stream, new Timeline.Times(time, time), now).dts();
    }

    @Test
    void staysNearThePresentAndRisesWhateverTheServerSays() {
        Random random = new Random(8);
        timeline.anchor(0, 0);
        long jump = 0;
        long last = -1;
        for (long now = 0; now < 10_000 * FRAME; now += FRAME) {
            jump += random.nextInt(100) == 0
                    ? random.nextLong(10, 50_000) * (random.nextBoolean() ? 1 : -1) * ClockTime.SECOND
                    : 0;
            long time = place(random.nextInt(50) == 0 ? Av.NO_TIME : now + jump, now);
            assertThat(time).isGreaterThan(last).isBetween(now - ClockTime.SECOND, now + ClockTime.SECOND);
            last = time;
        }
    }

    @Test
    void followsAClockThatDrifts() {
        for (int partsPerMillion : new int[] {-300, 300}) {
            Timeline.Cursor own = new Timeline.Cursor();
            timeline.anchor(0, 0);
            for (long now = 0; now < 3600 * ClockTime.SECOND; now += 10 * FRAME) {
                long server = now + now / 1_000_000 * partsPerMillion;
                assertThat(timeline.place(own, new Timeline.Times(server, server), now)
                                        .pts()
                                - now)
                        .isBetween(-2 * FRAME, 2 * FRAME);
            }
        }
    }

    @Test
    void keepsTheServersSpacingThroughJitter() {
        Random random = new Random(9);
        timeline.anchor(0, 0);
        for (long time = 0; time < 2000 * FRAME; time += FRAME) {
            assertThat(place(time, time + random.nextLong(FRAME))).isEqualTo(time);
        }
    }
}
