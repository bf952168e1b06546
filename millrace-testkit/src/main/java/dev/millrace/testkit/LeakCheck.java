package dev.millrace.testkit;

import dev.millrace.memory.LeakTracker;
import java.util.List;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * Fails a test that leaves a buffer, memory, list or sample unreleased, and shows where it was made. Add it with
 * {@code @ExtendWith(LeakCheck.class)}, or to every test with the JUnit setting
 * {@code junit.jupiter.extensions.autodetection.enabled=true}. It follows the test's thread and those started from it.
 */
public final class LeakCheck implements BeforeEachCallback, AfterEachCallback {
    private static final ExtensionContext.Namespace NAMESPACE = ExtensionContext.Namespace.create(LeakCheck.class);

    /** For JUnit to call. */
    public LeakCheck() {}

    @Override
    public void beforeEach(ExtensionContext context) {
        context.getStore(NAMESPACE).put(this, LeakTracker.start());
    }

    @Override
    public void afterEach(ExtensionContext context) {
        try (LeakTracker tracker = context.getStore(NAMESPACE).remove(this, LeakTracker.class)) {
            List<Throwable> leaks = tracker == null ? List.of() : tracker.leaks();
            if (!leaks.isEmpty() && context.getExecutionException().isEmpty()) {
                throw new AssertionError(
                        leaks.size() + " handles were never released; the cause shows where the first was made",
                        leaks.getFirst());
            }
        }
    }
}
