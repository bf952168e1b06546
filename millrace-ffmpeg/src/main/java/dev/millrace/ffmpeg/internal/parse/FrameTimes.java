package dev.millrace.ffmpeg.internal.parse;

import dev.millrace.caps.Fraction;
import dev.millrace.ffmpeg.internal.av.Av;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.time.ClockTime;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.PriorityQueue;
import java.util.function.Consumer;

/** Gives times to the pictures of a bare stream, which has none, from their rate and the order in which they are shown. */
final class FrameTimes {
    /** How many pictures may be decoded before one that is shown earlier. Encoders' usual settings need two or three. */
    static final int DEPTH = 4;

    /** The most pictures that wait for their place. */
    static final int MOST_HELD = 32;

    private static final Fraction USUAL_RATE = new Fraction(25, 1);

    private final Fraction period;
    private final int depth;
    private final Deque<Buffer> held = new ArrayDeque<>();
    private final PriorityQueue<Place> unplaced = new PriorityQueue<>(Comparator.comparingInt(Place::order));
    private int highestOrder;
    private long decoded;
    private long shown;

    private record Place(int order, Buffer picture) {}

    FrameTimes(Fraction rate, boolean reordered) {
        period = (rate.numerator() == 0 ? USUAL_RATE : rate).inverse();
        depth = reordered ? DEPTH : 0;
    }

    /** The time of the first picture. */
    long start() {
        return Av.toNanos(depth, period);
    }

    /** Takes a picture, and hands over those whose times are settled, in the order of decoding. */
    void add(Buffer picture, int order, Consumer<Buffer> ready) {
        if (!picture.has(BufferFlag.DELTA_UNIT) && order <= highestOrder) {
            place(0);
            highestOrder = order;
        }
        highestOrder = Math.max(highestOrder, order);
        held.add(picture.setPts(ClockTime.NONE).setDts(Av.toNanos(decoded++, period)));
        unplaced.add(new Place(order, picture));
        place(held.size() >= MOST_HELD ? 0 : depth);
        release(ready);
    }

    void finish(Consumer<Buffer> ready) {
        place(0);
        release(ready);
    }

    void clear() {
        unplaced.clear();
        held.forEach(Buffer::close);
        held.clear();
    }

    private void place(int left) {
        while (unplaced.size() > left) {
            long pts = Av.toNanos(depth + shown++, period);
            unplaced.remove().picture().setPts(pts).setDuration(Av.toNanos(depth + shown, period) - pts);
        }
    }

    private void release(Consumer<Buffer> ready) {
        while (!held.isEmpty() && held.element().pts() != ClockTime.NONE) {
            ready.accept(held.remove());
        }
    }
}
