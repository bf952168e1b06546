package dev.millrace.contract.time;

import static dev.millrace.contract.fixture.Fixtures.LIMIT;
import static dev.millrace.contract.fixture.Fixtures.blockedIn;
import static dev.millrace.contract.fixture.Fixtures.eventually;
import static dev.millrace.contract.fixture.Fixtures.ms;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.millrace.testkit.TestClock;
import dev.millrace.time.Calibration;
import dev.millrace.time.Clock;
import dev.millrace.time.ClockEntry;
import dev.millrace.time.ClockFit;
import dev.millrace.time.ClockWait;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class ClockTest {
    private final TestClock clock = new TestClock();
    private final BlockingQueue<Object> calls = new LinkedBlockingQueue<>();

    private Object nextCall() throws InterruptedException {
        return calls.poll(LIMIT.toSeconds(), TimeUnit.SECONDS);
    }

    @Test
    void theSystemClockNeverWakesAWaiterEarly() {
        Clock system = Clock.system();
        long due = system.time() + ms(3);
        assertThat(system.newEntry(due).await().outcome()).isNotEqualTo(ClockWait.Outcome.UNSCHEDULED);
        assertThat(system.time()).isGreaterThanOrEqualTo(due);
        assertThat(system.resolution()).isPositive();
    }

    @Test
    void aWaitReportsItsJitterAndWhetherItsTimeHadPassed() {
        CompletableFuture<ClockWait> wait = blockedIn(clock.newEntry(100)::await);
        assertThat(clock.crank()).isEqualTo(100);
        assertThat(wait.join()).isEqualTo(new ClockWait(ClockWait.Outcome.OK, -100));
        assertThat(clock.newEntry(70).await()).isEqualTo(new ClockWait(ClockWait.Outcome.EARLY, 30));
    }

    @Test
    void aPeriodicEntryMovesOnOnceForAllItsWaiters() {
        ClockEntry entry = clock.newPeriodicEntry(10, 5);
        List<CompletableFuture<ClockWait>> waits = List.of(blockedIn(entry::await), blockedIn(entry::await));
        assertThat(clock.awaitPending(2)).containsExactly(10L, 10L);
        clock.crank();
        assertThat(waits).allMatch(wait -> wait.join().outcome() == ClockWait.Outcome.OK);
        assertThat(entry.time()).isEqualTo(15);
    }

    @Test
    void unschedulingWakesEveryWaiterAndKillsTheEntryUntilItIsReinitialised() {
        ClockEntry entry = clock.newEntry(10);
        List<CompletableFuture<ClockWait>> waits = List.of(blockedIn(entry::await), blockedIn(entry::await));
        entry.unschedule();
        assertThat(waits).allMatch(wait -> wait.join().outcome() == ClockWait.Outcome.UNSCHEDULED);
        assertThat(entry.await().outcome()).isEqualTo(ClockWait.Outcome.UNSCHEDULED);
        clock.advanceTo(50);
        entry.reinitialize(20, 0);
        assertThat(entry.await()).isEqualTo(new ClockWait(ClockWait.Outcome.EARLY, 30));
    }

    @Test
    void callbacksComeInOrderOfTimeAndTheLastRegistrationWins() throws InterruptedException {
        ClockEntry periodic = clock.newPeriodicEntry(10, 10);
        ClockEntry cancelled = clock.newEntry(12);
        periodic.onDue(_ -> calls.add("replaced"));
        periodic.onDue(calls::add);
        cancelled.onDue(calls::add);
        cancelled.unschedule();
        clock.newEntry(15).onDue(calls::add);
        clock.advanceTo(25);
        assertThat(List.of(nextCall(), nextCall(), nextCall())).containsExactly(10L, 15L, 20L);
        periodic.unschedule();
    }

    @Test
    void aCallbackThatFailsOrInterruptsItsThreadDoesNotStopTheOthers() throws InterruptedException {
        clock.newEntry(1).onDue(_ -> {
            Thread.currentThread().interrupt();
            throw new AssertionError("expected by the test");
        });
        clock.newEntry(2).onDue(calls::add);
        clock.crank();
        clock.crank();
        assertThat(nextCall()).isEqualTo(2L);
    }

    @Test
    void afterAStepBackwardsTimeHoldsUntilItHasCaughtUp() {
        clock.advanceTo(100);
        assertThat(clock.time()).isEqualTo(100);
        clock.setCalibration(new Calibration(100, 60, 2, 1));
        clock.advanceTo(110);
        assertThat(clock.time()).isEqualTo(100);
        clock.advanceTo(130);
        assertThat(clock.time()).isEqualTo(120);
    }

    @Test
    void aNewCalibrationWakesThoseWhoseTimeItBrings() {
        CompletableFuture<ClockWait> wait = blockedIn(clock.newEntry(1000)::await);
        clock.setCalibration(new Calibration(0, 1000, 1, 1));
        assertThat(wait.join().outcome()).isEqualTo(ClockWait.Outcome.OK);
    }

    @Test
    void aFollowerSamplesItsLeaderAndKeepsTheLastCalibration() {
        TestClock leader = new TestClock();
        leader.advanceTo(5000);
        // Runs at half the leader's speed.
        Clock follower = new Clock() {
            @Override
            public long internalTime() {
                return leader.internalTime() / 2;
            }
        };
        follower.follow(leader, Duration.ofNanos(200));
        eventually("a fit", () -> leader.crank() > 0 && follower.fit().isPresent() && follower.time() == leader.time());
        follower.stopFollowing();
        leader.advanceTo(1_000_000);
        assertThat(follower.time()).isEqualTo(1_000_000);
        assertThat(follower.fit().orElseThrow().rSquared()).isCloseTo(1, within(1e-9));
    }

    @Test
    void observationsAreFittedPastTheThresholdAndWithinTheWindow() {
        clock.setObservationWindow(3, 3);
        assertThat(clock.addObservation(0, 999)).isEmpty();
        assertThat(clock.addObservation(100, 300)).isEmpty();
        assertThat(clock.addObservationUnapplied(200, 5000).orElseThrow().rSquared())
                .isBetween(0.1, 0.9);
        assertThat(clock.calibration()).isEqualTo(Calibration.IDENTITY);
        ClockFit fit = clock.addObservation(300, 9700).orElseThrow();
        assertThat(fit.rSquared()).isCloseTo(1, within(1e-9));
        assertThat(clock.calibration().adjust(400)).isEqualTo(14_400);
        assertThat(clock.fit()).contains(fit);
    }

    private static final class NetworkLikeClock extends Clock {
        NetworkLikeClock() {
            setSynced(false);
        }

        void hearFromServer() {
            setSynced(true);
        }

        @Override
        public long internalTime() {
            return 0;
        }

        @Override
        public boolean canFollow() {
            return false;
        }
    }

    @Test
    void aClockMayRefuseToFollow() {
        assertThatThrownBy(() -> new NetworkLikeClock().follow(clock, Duration.ofSeconds(1)))
                .hasMessageContaining("cannot follow");
    }

    @Test
    void aClockThatNeedsSynchronisingSaysWhenItHasIt() {
        NetworkLikeClock remote = new NetworkLikeClock();
        remote.addSyncListener(calls::add);
        assertThat(remote.awaitSynced(Duration.ofMillis(1))).isFalse();
        CompletableFuture<Boolean> wait = blockedIn(() -> remote.awaitSynced(LIMIT));
        remote.hearFromServer();
        assertThat(wait.join()).isTrue();
        assertThat(remote.isSynced()).isTrue();
        assertThat(calls).containsExactly(true);
    }
}
