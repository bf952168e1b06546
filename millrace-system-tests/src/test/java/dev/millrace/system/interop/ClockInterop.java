package dev.millrace.system.interop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.net.NetClientClock;
import dev.millrace.net.NetTimeProvider;
import dev.millrace.time.Calibration;
import dev.millrace.time.Clock;
import dev.millrace.time.ClockTime;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * The provider's clock is a known function of the machine's monotonic timer, far ahead of it and 100 ppm fast. Each
 * reading of a client lies between two of that timer, so a busy machine cannot make a good clock look bad.
 */
@Tag("interop")
class ClockInterop {
    private static final Calibration LEADER = new Calibration(0, 1_000_000 * ClockTime.SECOND, 10_001, 10_000);
    private static final int IN_A_ROW = 30;
    private static final String PRELUDE = """
            import gi, sys, time
            gi.require_version('Gst', '1.0')
            gi.require_version('GstNet', '1.0')
            from gi.repository import Gst, GstNet
            Gst.init(None)
            """;

    @Test
    void ourClientFollowsGStreamersProvider() throws Exception {
        String provider = """
                clock = Gst.SystemClock()
                clock.set_calibration(*map(int, sys.argv[1:]))
                provider = GstNet.NetTimeProvider.new(clock, '127.0.0.1', 0)
                print('port', provider.props.port, flush=True)
                sys.stdin.read()
                """;
        try (RtpPeer peer = python(provider, 0, LEADER.external(), LEADER.rateNumerator(), LEADER.rateDenominator());
                NetClientClock clock =
                        NetClientClock.connect("127.0.0.1", Integer.parseInt(peer.await("^port ([0-9]+)")))) {
            assertThat(clock.awaitSynced(RtpPeer.PATIENCE)).isTrue();
            Clock system = Clock.system();
            assertSettles(() -> {
                system.newEntry(system.time() + 100 * ClockTime.MILLISECOND).await();
                return error(System.nanoTime(), clock.time(), System.nanoTime());
            });
        }
    }

    @Test
    void gStreamersClientFollowsOurProvider() throws Exception {
        String client = """
                clock = GstNet.NetClientClock.new('client', '127.0.0.1', int(sys.argv[1]), 0)
                clock.wait_for_sync(Gst.CLOCK_TIME_NONE)
                while True:
                    print('reading', time.monotonic_ns(), clock.get_time(), time.monotonic_ns(), flush=True)
                    time.sleep(0.1)
                """;
        Clock leader = Clock.system();
        leader.setCalibration(LEADER);
        try (NetTimeProvider provider = NetTimeProvider.start(leader, 0);
                RtpPeer peer = python(client, provider.port())) {
            assertSettles(() -> {
                long[] reading = Stream.of(peer.await("^reading (.*)").split(" "))
                        .mapToLong(Long::parseLong)
                        .toArray();
                return error(reading[0], reading[1], reading[2]);
            });
        }
    }

    private static long error(long before, long reading, long after) {
        return Math.max(0, Math.max(LEADER.adjust(before) - reading, reading - LEADER.adjust(after)));
    }

    /** Three seconds of readings in a row must be within a millisecond. */
    private static void assertSettles(Callable<Long> nextError) throws Exception {
        List<Long> errors = new ArrayList<>();
        int good = 0;
        while (good < IN_A_ROW && errors.size() < 900) {
            errors.add(nextError.call());
            good = errors.getLast() < ClockTime.MILLISECOND ? good + 1 : 0;
        }
        assertThat(good)
                .as("good readings at the end of these errors in nanoseconds: %s", errors)
                .isEqualTo(IN_A_ROW);
    }

    private static RtpPeer python(String script, Object... arguments) throws IOException {
        return new RtpPeer(Stream.concat(
                        Stream.of("/usr/bin/python3", "-c", PRELUDE + script),
                        Stream.of(arguments).map(String::valueOf))
                .toList());
    }
}
