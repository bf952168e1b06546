package dev.millrace.elements.internal.debug;

import dev.millrace.event.Event;
import dev.millrace.graph.Pad;
import dev.millrace.memory.Buffer;
import dev.millrace.node.Property;
import java.lang.foreign.MemorySegment;
import java.util.HexFormat;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Tells what crosses an element: in its {@code last-message} property, and as a dump on standard output. */
final class Narrator {
    static final Property<Boolean> SILENT =
            Property.ofBoolean("silent", true, "Do not describe each buffer and event in last-message");
    static final Property<Boolean> DUMP =
            Property.ofBoolean("dump", false, "Print each buffer's bytes to standard output");
    static final Property<String> LAST_MESSAGE = Property.ofString("last-message", "", "The last buffer or event");
    static final Property<Boolean> SIGNAL_HANDOFFS =
            Property.ofBoolean("signal-handoffs", false, "No effect: add a probe to a pad to see each buffer");

    private static final int ROW = 16;
    private static final int ROWS_AT_ONCE = 4096;

    private final Supplier<Boolean> silent;
    private final Supplier<Boolean> dump;
    private final Consumer<Property<?>> announce;
    private volatile String message = "";

    Narrator(Supplier<Boolean> silent, Supplier<Boolean> dump, Consumer<Property<?>> announce) {
        this.silent = silent;
        this.dump = dump;
        this.announce = announce;
    }

    String lastMessage() {
        return message;
    }

    boolean isQuiet() {
        return silent.get() && !dump.get();
    }

    /** Borrows a buffer. */
    void tell(String action, Pad pad, Buffer buffer) {
        if (!silent.get()) {
            say(action + " (" + pad + ") " + buffer);
        }
        if (dump.get()) {
            dump(buffer);
        }
    }

    void tell(Pad pad, Event event) {
        if (!silent.get()) {
            say("event (" + pad + ") " + event);
        }
    }

    private void say(String text) {
        message = text;
        announce.accept(LAST_MESSAGE);
    }

    private static void dump(Buffer buffer) {
        HexFormat hex = HexFormat.ofDelimiter(" ");
        byte[] row = new byte[ROW];
        StringBuilder text = new StringBuilder();
        for (long from = 0; from < buffer.size(); from += ROW) {
            int count = (int) buffer.extract(from, MemorySegment.ofArray(row));
            text.append(hex.toHexDigits((int) from)).append(": ").append(hex.formatHex(row, 0, count));
            text.repeat(' ', 3 * (ROW - count) + 2);
            for (int i = 0; i < count; i++) {
                text.append(row[i] >= ' ' && row[i] < 127 ? (char) row[i] : '.');
            }
            text.append('\n');
            if (from + ROW >= buffer.size() || (from / ROW + 1) % ROWS_AT_ONCE == 0) {
                System.out.print(text);
                text.setLength(0);
            }
        }
    }
}
