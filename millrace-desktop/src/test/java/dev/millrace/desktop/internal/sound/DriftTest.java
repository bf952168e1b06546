package dev.millrace.desktop.internal.sound;

import static dev.millrace.time.ClockTime.MILLISECOND;
import static dev.millrace.time.ClockTime.SECOND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.millrace.time.ClockTime;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Simulated time: in 20 minutes, a line that is 100 ppm off strays by 120 ms. */
class DriftTest {
    private static final long LONG_RUN = 1200 * SECOND;
    private static final int FRAMES = 960;
    private static final long BUFFER = 20 * MILLISECOND;
    private static final long AHEAD = 200 * MILLISECOND;

    private final Random random = new Random(7);
    private long now;
    private final LineClock clock = new LineClock(() -> now);
    private SimulatedLine line;
    private Playout playout;
    private boolean leading;
    private Playout.Following following = Playout.Following.SKEW;

    private void open(SimulatedLine opened) {
        line = opened;
        playout = new Playout(line, clock);
        line.start();
    }

    private Playout.Terms terms() {
        return new Playout.Terms(
                leading ? clock.internalTime() : now, leading, following, 40 * MILLISECOND, 40 * MILLISECOND);
    }

    /** Sleeps overshoot, as real ones do. */
    private void sleep(long nanos) {
        now += nanos + random.nextLong(2 * MILLISECOND);
    }

    /** As the sink does. */
    private void play(long due, int value) {
        while (terms().now() < due - AHEAD) {
            sleep(due - AHEAD - terms().now());
        }
        short[] samples = new short[FRAMES];
        Arrays.fill(samples, (short) value);
        playout.submit(samples, due, terms());
        while (true) {
            boolean sent = playout.pump();
            playout.observe(terms());
            if (sent) {
                return;
            }
            sleep(10 * MILLISECOND);
        }
    }

    /** The most, after the first second, by which the sample being heard is off the pipeline's clock. */
    private long playLong() {
        long worst = 0;
        for (long due = 0; due < LONG_RUN; due += BUFFER) {
            play(due, 1);
            long heard = due + BUFFER - Math.round((line.written() - line.played()) * SECOND / SimulatedLine.RATE);
            worst = due < SECOND ? 0 : Math.max(worst, Math.abs(heard - (leading ? clock.time() : now)));
        }
        assertThat(line.starved()).isZero();
        return worst;
    }

    private long framesAdded() {
        return line.written() - LONG_RUN / BUFFER * FRAMES;
    }

    @ParameterizedTest
    @ValueSource(ints = {100, -100})
    void aLeadingClockKeepsTheTimeOfTheSamples(int ppm) {
        leading = true;
        open(SimulatedLine.speakers(() -> now, ppm).forgetful());
        assertThat(playLong()).isLessThan(5 * MILLISECOND);
        assertThat(framesAdded()).isZero();
        assertThat(1e6 * (clock.time() - now) / now).isCloseTo(ppm, within(5.0));
    }

    @ParameterizedTest
    @CsvSource({"100, RESAMPLE, 8", "-100, RESAMPLE, 8", "100, SKEW, 25", "-100, SKEW, 25"})
    void aFollowerStaysWithTheOtherClock(int ppm, Playout.Following method, long mostMillis) {
        following = method;
        open(SimulatedLine.speakers(() -> now, ppm).forgetful());
        assertThat(playLong()).isLessThan(mostMillis * MILLISECOND);
        assertThat(framesAdded()).isCloseTo(ppm * 1200L * SimulatedLine.RATE / 1_000_000, within(mostMillis * 48));
    }

    @Test
    void withNoMethodItStrays() {
        following = Playout.Following.NONE;
        open(SimulatedLine.speakers(() -> now, 100).forgetful());
        assertThat(playLong()).isCloseTo(120 * MILLISECOND, within(2 * MILLISECOND));
        assertThat(framesAdded()).isZero();
    }

    @Test
    void resamplingLeavesNoGap() {
        following = Playout.Following.RESAMPLE;
        open(SimulatedLine.speakers(() -> now, 100));
        for (long due = 0; due < 100 * SECOND; due += BUFFER) {
            play(due, 1000);
        }
        short[] sound = line.sound();
        assertThat(sound.length).isGreaterThan(100 * SimulatedLine.RATE + 100);
        assertThat(IntStream.range(0, sound.length).filter(i -> sound[i] != 1000))
                .isEmpty();
    }

    @Test
    void gapsBecomeSilenceAndOverlapsAreSkipped() {
        open(SimulatedLine.speakers(() -> now, 0));
        play(50 * MILLISECOND, 1);
        play(73 * MILLISECOND, 2);
        play(190 * MILLISECOND, 3);
        play(100 * MILLISECOND, 4);
        play(210 * MILLISECOND, 5);
        short[] sound = line.sound();
        assertThat(IntStream.range(0, sound.length / 480)
                        .mapToObj(i -> "" + sound[i * 480])
                        .collect(Collectors.joining()))
                .isEqualTo("00000" + "1122" + "0000000000" + "3355");
    }

    @Test
    void aLeadingClockWaitsForSoundThatIsALittleLateAndRunsOnWithNone() {
        leading = true;
        open(SimulatedLine.speakers(() -> now, 0));
        now = 100 * MILLISECOND;
        assertThat(clock.time()).isEqualTo(now);
        play(0, 1);
        assertThat(line.sound()).hasSize(FRAMES);
        now += 50 * MILLISECOND;
        assertThat(clock.time()).isEqualTo(100 * MILLISECOND);
        now += SECOND;
        assertThat(clock.time()).isEqualTo(1050 * MILLISECOND);
        play(BUFFER, 2);
        assertThat(line.sound()).hasSize(FRAMES);
    }

    @ParameterizedTest
    @CsvSource({"100, true", "100, false", "-100, false"})
    void recordedSoundIsContiguousAndKeepsToTheClock(int ppm, boolean leads) {
        SimulatedLine microphone = SimulatedLine.microphone(() -> now, ppm);
        Capture capture = new Capture(microphone, clock, FRAMES);
        microphone.start();
        long next = ClockTime.NONE;
        long chunks = 0;
        while (now < LONG_RUN) {
            long time = leads ? clock.internalTime() : now;
            Capture.Chunk chunk = capture.poll(time, leads);
            if (chunk == null) {
                sleep(5 * MILLISECOND);
            } else {
                assertThat(next == ClockTime.NONE ? chunk.afterGap : chunk.time == next)
                        .isTrue();
                next = chunk.time + chunk.duration;
                assertThat(time - next).isBetween(-10 * MILLISECOND, 20 * MILLISECOND);
                chunks++;
            }
        }
        assertThat(microphone.written() - chunks * FRAMES)
                .isCloseTo(leads ? 0 : ppm * 1200L * 48 / 1000, within(leads ? 0L : 480));
    }
}
