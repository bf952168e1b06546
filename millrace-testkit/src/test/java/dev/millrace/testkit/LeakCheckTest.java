package dev.millrace.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.base.Source;
import dev.millrace.caps.Caps;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Mapping;
import dev.millrace.memory.RefCounted;
import dev.millrace.memory.Sample;
import dev.millrace.time.Format;
import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Calls the extension as JUnit does, around bodies that leak on purpose. */
class LeakCheckTest {
    private final List<RefCounted> leaked = new CopyOnWriteArrayList<>();

    @AfterEach
    void release() {
        leaked.forEach(RefCounted::close);
    }

    private static <T> T fake(Class<T> type, BiFunction<String, Object[], Object> methods) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(),
                new Class<?>[] {type},
                (_, method, arguments) -> methods.apply(method.getName(), arguments)));
    }

    private static void runTest(Optional<Throwable> failure, Runnable body) {
        Map<Object, Object> values = new HashMap<>();
        ExtensionContext.Store store = fake(
                ExtensionContext.Store.class,
                (method, arguments) ->
                        method.equals("put") ? values.put(arguments[0], arguments[1]) : values.remove(arguments[0]));
        ExtensionContext context =
                fake(ExtensionContext.class, (method, _) -> method.equals("getStore") ? store : failure);
        LeakCheck check = new LeakCheck();
        check.beforeEach(context);
        body.run();
        check.afterEach(context);
    }

    private void forgetABuffer() {
        leaked.add(Buffer.allocate(1));
    }

    @Test
    void aLeakFailsTheTestAndShowsWhereItWasMade() {
        assertThatThrownBy(() -> runTest(Optional.empty(), this::forgetABuffer))
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining("2 handles were never released")
                .cause()
                .hasStackTraceContaining("forgetABuffer");
    }

    @Test
    void aLeakOnAStreamingThreadIsFoundToo() {
        Source leaky = new Source(Caps.ANY, Format.BYTES) {
            @Override
            protected Buffer create() {
                forgetABuffer();
                return null;
            }
        };
        assertThatThrownBy(() -> runTest(Optional.empty(), () -> {
                    try (Harness harness = Harness.of(leaky)) {
                        harness.pullAll(Sample::caps);
                    }
                }))
                .cause()
                .hasMessageContaining("made on thread " + leaky.name());
    }

    @Test
    void aMappingThatIsLeftOpenCounts() {
        AtomicReference<Mapping> open = new AtomicReference<>();
        assertThatThrownBy(() -> runTest(Optional.empty(), () -> {
                    try (Buffer buffer = Buffer.allocate(1)) {
                        open.set(buffer.map(MapMode.READ));
                    }
                }))
                .cause()
                .hasMessageContaining("Memory");
        open.get().close();
    }

    @Test
    void aTidyTestPassesAndAFailedOneKeepsItsOwnFailure() {
        assertThatCode(() -> runTest(Optional.empty(), () -> Buffer.allocate(1).close()))
                .doesNotThrowAnyException();
        assertThatCode(() -> runTest(Optional.of(new AssertionError()), this::forgetABuffer))
                .doesNotThrowAnyException();
    }

    @Test
    void junitFindsItWithoutAnAnnotation() {
        assertThat(ServiceLoader.load(org.junit.jupiter.api.extension.Extension.class))
                .anyMatch(LeakCheck.class::isInstance);
    }
}
