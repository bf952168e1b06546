package dev.millrace.stress.races;

import dev.millrace.base.BufferQueue;
import dev.millrace.base.Level;
import dev.millrace.graph.Element;
import dev.millrace.memory.Buffer;
import dev.millrace.wait.FlushingException;

/** An open queue of numbered buffers, which remembers what was taken from it. */
final class Line {
    final BufferQueue queue = new BufferQueue(new Element() {});
    private final Ledger ledger = new Ledger();
    private final StringBuilder taken = new StringBuilder();

    Line(int room) {
        queue.setLimit(new Level(room, 0, 0));
        queue.open();
    }

    void put(int... numbers) {
        for (int number : numbers) {
            queue.put(ledger.buffer(number));
        }
    }

    /** Takes so many buffers; false if a flush cut that short. */
    boolean take(long count) {
        try {
            for (int i = 0; i < count; i++) {
                try (Buffer buffer = (Buffer) queue.take()) {
                    taken.append(buffer.offset());
                }
            }
            return true;
        } catch (FlushingException e) {
            return false;
        }
    }

    /** Empties the queue, by the level that it states, and sums up. */
    String verdict() {
        String during = report();
        queue.setThreshold(Level.NONE);
        queue.open();
        take(queue.level().buffers());
        return "took " + during + ", left " + report() + ", " + ledger.verdict();
    }

    private String report() {
        String numbers = taken.isEmpty() ? "none" : taken.toString();
        taken.setLength(0);
        return numbers;
    }
}
