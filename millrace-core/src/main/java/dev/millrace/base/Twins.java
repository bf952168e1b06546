package dev.millrace.base;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * A kernel in plain Java and its Vector API twin. Vector code is very slow until it is compiled, so {@link #get()}
 * serves the plain one while the other is warmed up in the background. Thread-safe; keep one in a static field.
 *
 * @param <K> the interface that both implement
 */
public final class Twins<K> {
    private final K plain;
    private final Supplier<K> vector;
    private final Consumer<K> warmUp;
    private final AtomicBoolean started = new AtomicBoolean();
    private final CountDownLatch settled = new CountDownLatch(1);
    private volatile K current;

    /** Loads {@code jdk.incubator.vector} on first use. */
    private static final class VectorModule {
        private static final String NAME = "jdk.incubator.vector";
        static final boolean PRESENT = load();

        private static boolean load() {
            if (ModuleLayer.boot().findModule(NAME).isPresent()) {
                return true;
            }
            try {
                // The command exports this to itself: naming the module at start-up costs time and prints a warning.
                Class.forName("jdk.internal.module.Modules")
                        .getMethod("loadModule", String.class)
                        .invoke(null, NAME);
                return true;
            } catch (ReflectiveOperationException e) {
                System.getLogger("dev.millrace")
                        .log(
                                System.Logger.Level.WARNING,
                                "Millrace is using its slower plain kernels; start Java with --add-modules " + NAME
                                        + " for the fast ones");
                return false;
            }
        }

        private VectorModule() {}
    }

    /**
     * {@code vector} must be a lambda, not a constructor reference, so that no vector class loads before the module is
     * there. {@code warmUp} runs the twin on small data until it is compiled.
     */
    public Twins(K plain, Supplier<K> vector, Consumer<K> warmUp) {
        this.plain = plain;
        this.vector = vector;
        this.warmUp = warmUp;
        this.current = plain;
    }

    /** The faster twin at this moment. The first call starts the warm-up. */
    public K get() {
        if (!started.get() && started.compareAndSet(false, true)) {
            Thread.ofPlatform().daemon().name("millrace-warm-up").start(this::prepare);
        }
        return current;
    }

    /** The plain twin, whatever state the other is in. */
    public K plain() {
        return plain;
    }

    /** Waits for the warm-up and gives the twin that is used from then on. */
    public K awaitWarm() throws InterruptedException {
        var _ = get();
        settled.await();
        return current;
    }

    private void prepare() {
        try {
            if (VectorModule.PRESENT) {
                K twin = vector.get();
                warmUp.accept(twin);
                current = twin;
            }
        } finally {
            settled.countDown();
        }
    }
}
