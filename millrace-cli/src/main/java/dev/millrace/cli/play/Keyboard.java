package dev.millrace.cli.play;

import dev.millrace.cli.support.Terminal;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads single keys from a terminal on standard input, and puts the terminal back as it was when closed. */
final class Keyboard implements AutoCloseable {
    private static final int ESCAPE = 0x1b;

    private final boolean open;
    private final @Nullable String savedSettings;

    private Keyboard(boolean open, @Nullable String savedSettings) {
        this.open = open;
        this.savedSettings = savedSettings;
    }

    /** Input that is not a terminal is left unread, since it may belong to a script around the command. */
    static Keyboard open(Consumer<String> onKey) {
        if (!Terminal.isAttached() || isBackgroundJob()) {
            return new Keyboard(false, null);
        }
        // With no stty, as on Windows, each key needs Enter after it.
        String saved = stty("-g");
        if (saved != null) {
            stty("-icanon", "-echo", "min", "1");
        }
        Thread.ofPlatform().daemon().name("keyboard").start(() -> read(System.in, onKey));
        return new Keyboard(true, saved);
    }

    boolean isOpen() {
        return open;
    }

    /** A job in the background would be stopped for touching the terminal. Only Linux tells. */
    private static boolean isBackgroundJob() {
        try {
            String stat = Files.readString(Path.of("/proc/self/stat"), StandardCharsets.ISO_8859_1);
            String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
            String group = fields[2];
            String foregroundGroup = fields[5];
            return !foregroundGroup.equals("-1") && !foregroundGroup.equals(group);
        } catch (IOException notLinux) {
            return false;
        }
    }

    /** What stty printed, or null if it failed. */
    private static @Nullable String stty(String... arguments) {
        try {
            Process process = new ProcessBuilder(Stream.concat(Stream.of("stty"), Stream.of(arguments))
                            .toList())
                    .redirectInput(ProcessBuilder.Redirect.INHERIT)
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            try (InputStream printed = process.getInputStream()) {
                String text = new String(printed.readAllBytes(), StandardCharsets.US_ASCII).strip();
                return process.onExit().join().exitValue() == 0 ? text : null;
            }
        } catch (IOException e) {
            return null;
        }
    }

    /** Names keys as the video window does, until the input ends. */
    static void read(InputStream in, Consumer<String> onKey) {
        try {
            for (int key = in.read(); key >= 0; key = in.read()) {
                String name = key == ESCAPE
                        ? escaped(in)
                        : key == ' ' ? "space" : key > ' ' && key < 0x7f ? Character.toString(key) : "";
                if (!name.isEmpty()) {
                    onKey.accept(name);
                }
            }
        } catch (IOException terminalGone) {
            onKey.accept("q");
        }
    }

    /** A sequence is ESC, then [ or O, then numbers and semicolons, and then its letter. */
    private static String escaped(InputStream in) throws IOException {
        if (in.available() == 0) {
            return "Escape";
        }
        int kind = in.read();
        int last = kind == '[' || kind == 'O' ? in.read() : 0;
        while (last >= '0' && last <= ';') {
            last = in.read();
        }
        return switch (last) {
            case 'A' -> "Up";
            case 'B' -> "Down";
            case 'C' -> "Right";
            case 'D' -> "Left";
            case 'H' -> "Home";
            default -> "";
        };
    }

    @Override
    public void close() {
        if (savedSettings != null) {
            stty(savedSettings);
        }
    }
}
