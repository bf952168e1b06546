package dev.millrace.cli.support;

import dev.millrace.wait.Scope;
import java.util.List;
import java.util.concurrent.CountDownLatch;

/**
 * The first Ctrl-C or SIGTERM lets the command finish its files and exit with its own status; the second stops the
 * process at once.
 */
public final class Interrupts {
    private static final CountDownLatch NEVER = new CountDownLatch(1);
    private static volatile boolean interrupted;

    private Interrupts() {}

    /** Until the scope is closed, the first signal runs {@code finish}, which must lead the command to its end. */
    public static Scope onFirst(Runnable finish) {
        Thread hook = new Thread(() -> {
            interrupted = true;
            restoreDefaultSignals();
            finish.run();
            awaitHalt();
        });
        try {
            Runtime.getRuntime().addShutdownHook(hook);
        } catch (IllegalStateException alreadyInterrupted) {
            finish.run();
        }
        return () -> {
            try {
                Runtime.getRuntime().removeShutdownHook(hook);
            } catch (IllegalStateException alreadyInterrupted) {
                interrupted = true;
            }
        };
    }

    /** Whether a signal has come. */
    public static boolean happened() {
        return interrupted;
    }

    /** Ends the process, also while a signal's shutdown is being held up. */
    public static void exit(int status) {
        if (interrupted) {
            Runtime.getRuntime().halt(status);
        }
        System.exit(status);
    }

    /** The JVM exits when its hooks return, so this one stays until {@link #exit} is called. */
    private static void awaitHalt() {
        try {
            NEVER.await();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** The JVM ignores signals once it is shutting down. By reflection, as javac refuses the class under -Werror. */
    private static void restoreDefaultSignals() {
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handler = Class.forName("sun.misc.SignalHandler");
            for (String name : List.of("INT", "TERM")) {
                signal.getMethod("handle", signal, handler)
                        .invoke(
                                null,
                                signal.getConstructor(String.class).newInstance(name),
                                handler.getField("SIG_DFL").get(null));
            }
        } catch (ReflectiveOperationException e) {
            System.err.println("millrace: a second Ctrl-C will not stop this JVM: " + e);
        }
    }
}
