package dev.millrace.fuzz;

import dev.millrace.testkit.TestClock;
import dev.millrace.time.ClockTime;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;

/** The times in a network clock's packets, through the regression that a following clock makes of them. */
final class ClockTarget implements Target {
    @Override
    public List<byte[]> seeds() {
        return LongStream.of(0, Long.MAX_VALUE - ClockTime.SECOND)
                .mapToObj(start -> Packets.encode(
                        0,
                        LongStream.range(0, 8)
                                .mapToObj(i -> ByteBuffer.allocate(8)
                                        .putLong(start + 16 * i * ClockTime.MILLISECOND)
                                        .array())
                                .toList()))
                .toList();
    }

    @Override
    public void accept(byte[] input) {
        TestClock clock = new TestClock();
        clock.setObservationWindow(Packets.setting(input, List.of(4, 8, 32)), 4);
        Packets.forEach(input, (packet, delay) -> {
            long before = clock.time();
            clock.advance(Duration.ofMillis(delay));
            clock.addObservation(
                    clock.internalTime(),
                    ByteBuffer.wrap(Arrays.copyOf(packet, 8)).getLong() & Long.MAX_VALUE);
            Checks.require(clock.time() >= before, "the time went back");
        });
    }
}
