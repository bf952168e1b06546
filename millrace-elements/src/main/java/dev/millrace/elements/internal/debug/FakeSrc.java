package dev.millrace.elements.internal.debug;

import dev.millrace.base.ClockGate;
import dev.millrace.base.Source;
import dev.millrace.caps.Caps;
import dev.millrace.elements.internal.util.Formats;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.AllocationParams;
import dev.millrace.memory.Allocators;
import dev.millrace.memory.Buffer;
import dev.millrace.node.Property;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.wait.FlushingException;
import java.lang.foreign.MemorySegment;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;

/** Makes buffers with no meaning: {@code fakesrc num-buffers=5 sizetype=fixed filltype=pattern ! fakesink dump=true}. */
public final class FakeSrc extends Source {
    private final Supplier<SizeType> sizeType =
            declare(Property.ofEnum("sizetype", SizeType.EMPTY, "How large buffers are"));
    private final Supplier<Integer> sizeMin = amount("sizemin", 0, "The fewest bytes in a buffer of random size");
    private final Supplier<Integer> sizeMax = amount("sizemax", 4096, "The bytes in a buffer, or the most if random");
    private final Supplier<FillType> fillType =
            declare(Property.ofEnum("filltype", FillType.NOTHING, "What buffers hold"));
    private final Supplier<Integer> dataRate = amount("datarate", 0, "Bytes a second, for timestamps; 0 for none");
    private final Supplier<Format> format =
            declare(Property.of("format", Format.class, Format.BYTES, "The unit of segments", Formats::parse));
    private final Supplier<Boolean> live =
            declare(Property.ofBoolean("is-live", false, "Give data only while the pipeline plays"));
    private final Supplier<Boolean> sync =
            declare(Property.ofBoolean("sync", false, "While playing, push each buffer at its timestamp"));
    private final Narrator narrator = new Narrator(declare(Narrator.SILENT), declare(Narrator.DUMP), this::announce);
    private final ClockGate gate = new ClockGate(this);
    private volatile boolean plain = true;
    private long sent;

    private enum SizeType implements Property.Choice {
        EMPTY(1),
        FIXED(2),
        RANDOM(3);

        private final int number;

        SizeType(int number) {
            this.number = number;
        }

        @Override
        public int number() {
            return number;
        }
    }

    private enum FillType implements Property.Choice {
        NOTHING(1),
        ZERO(2),
        RANDOM(3),
        /** Bytes count up from 0 in each buffer. */
        PATTERN(4),
        /** Bytes count on from one buffer to the next. */
        PATTERN_SPAN(5);

        private final int number;

        FillType(int number) {
            this.number = number;
        }

        @Override
        public int number() {
            return number;
        }
    }

    public FakeSrc() {
        super(Caps.ANY, Format.BYTES);
        declare(Narrator.SIGNAL_HANDOFFS);
        declareReadOnly(Narrator.LAST_MESSAGE, narrator::lastMessage);
    }

    private Supplier<Integer> amount(String name, int initial, String description) {
        return declare(Property.ofInt(name, initial, description).withRange(0, Integer.MAX_VALUE));
    }

    @Override
    protected void onPropertyChanged(Property<?> property) {
        super.onPropertyChanged(property);
        plain = sizeType.get() == SizeType.EMPTY && dataRate.get() == 0 && narrator.isQuiet();
    }

    @Override
    public boolean isLive() {
        return live.get();
    }

    @Override
    protected void start() {
        if (sizeType.get() == SizeType.RANDOM && sizeMin.get() > sizeMax.get()) {
            throw new PipelineException("sizemin is above sizemax; lower the one or raise the other");
        }
        setFormat(format.get());
        sent = 0;
    }

    @Override
    protected void onPlay() throws Exception {
        gate.open();
        super.onPlay();
    }

    @Override
    protected void onPause() throws Exception {
        super.onPause();
        gate.close();
    }

    @Override
    protected void unblock() {
        gate.setFlushing(true);
    }

    @Override
    protected Buffer create() {
        return plain ? Buffer.empty() : createFilled();
    }

    private Buffer createFilled() {
        long size = switch (sizeType.get()) {
            case EMPTY -> 0;
            case FIXED -> sizeMax.get();
            case RANDOM ->
                ThreadLocalRandom.current().nextLong(Math.min(sizeMin.get(), sizeMax.get()), sizeMax.get() + 1L);
        };
        int rate = dataRate.get();
        long start = rate == 0 ? ClockTime.NONE : ClockTime.scale(sent, ClockTime.SECOND, rate);
        if (rate > 0 && sync.get() && gate.isOpen()) {
            gate.setFlushing(false);
            if (isInterrupted()) {
                throw new FlushingException(this + " is flushing");
            }
            gate.await(() -> start);
        }
        Buffer buffer = size == 0
                ? Buffer.empty()
                : Buffer.of(Allocators.getDefault().allocate(size, AllocationParams.DEFAULT, account()));
        fill(buffer);
        buffer.setOffset(sent).setEndOffset(sent + size);
        sent += size;
        if (rate > 0) {
            buffer.setPts(start).setDts(start).setDuration(ClockTime.scale(sent, ClockTime.SECOND, rate) - start);
        }
        if (!narrator.isQuiet() && !isDryRun()) {
            narrator.tell("create", srcPad(), buffer);
        }
        return buffer;
    }

    private void fill(Buffer buffer) {
        FillType type = fillType.get();
        if (type == FillType.NOTHING || type == FillType.ZERO) {
            return;
        }
        // A multiple of 256, so that a pattern repeats from one piece to the next.
        byte[] piece = new byte[(int) Math.min(buffer.size(), 16 << 10)];
        for (int i = 0; i < piece.length; i++) {
            piece[i] = (byte) (type == FillType.PATTERN_SPAN ? sent + i : i);
        }
        for (long from = 0; from < buffer.size(); from += piece.length) {
            if (type == FillType.RANDOM) {
                ThreadLocalRandom.current().nextBytes(piece);
            }
            buffer.fill(from, MemorySegment.ofArray(piece));
        }
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        plan.pools(srcPad(), 1, sizeType.get() == SizeType.EMPTY ? 0 : sizeMax.get());
    }
}
