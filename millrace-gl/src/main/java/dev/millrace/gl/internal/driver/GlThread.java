package dev.millrace.gl.internal.driver;

import dev.millrace.wait.Scope;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The one thread on which a context is current. Thread-safe. */
final class GlThread {
    private static final WaitReason FOR_DRIVER = new WaitReason(WaitReason.Kind.EXTERNAL, "the GL thread", "OpenGL");

    private final ExecutorService executor = Executors.newSingleThreadExecutor(this::newThread);
    private final EglContext context;
    private volatile @Nullable Thread thread;

    GlThread(long display, long shared) {
        try {
            context = call(() -> EglContext.open(display, shared));
        } catch (RuntimeException e) {
            executor.shutdown();
            throw e;
        }
    }

    private Thread newThread(Runnable work) {
        Thread made = Thread.ofPlatform().daemon().name("millrace-gl").unstarted(work);
        thread = made;
        return made;
    }

    EglContext context() {
        return context;
    }

    /** An interrupt does not end the wait: the driver may be using memory that the caller has mapped. */
    <T> T call(Supplier<T> work) {
        if (Thread.currentThread().equals(thread)) {
            return work.get();
        }
        try (Scope _ = Wait.during(FOR_DRIVER)) {
            return CompletableFuture.supplyAsync(work, executor).join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** Destroys the context after the work that is under way, and ends the thread. */
    void end() {
        executor.execute(context::destroy);
        if (Thread.currentThread().equals(thread)) {
            executor.shutdown();
        } else {
            executor.close();
        }
    }
}
