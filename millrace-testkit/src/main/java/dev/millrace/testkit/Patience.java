package dev.millrace.testkit;

import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/** Waits for a condition, and fails the test rather than hanging it. */
final class Patience {
    static final Duration LIMIT = Duration.ofSeconds(30);

    private Patience() {}

    static void await(Object monitor, String what, BooleanSupplier condition) {
        synchronized (monitor) {
            if (!Wait.until(monitor, new WaitReason(WaitReason.Kind.EXTERNAL, "the test", what), LIMIT, condition)) {
                throw new AssertionError("waited in vain for " + what);
            }
        }
    }
}
