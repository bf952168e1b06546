package dev.millrace.fuzz;

import dev.millrace.Millrace;
import dev.millrace.base.ByteSource;
import dev.millrace.graph.Element;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Plays bytes in memory through a demuxer, as a file would give them and as a pipe would. */
final class FileRun {
    private FileRun() {}

    /** Plays the bytes whole, in small pieces of unknown number, and after a seek. */
    static void playEveryWay(String demuxer, byte[] bytes) {
        play(demuxer, new Memorised(bytes, true), _ -> {});
        play(demuxer, new Memorised(bytes, false), _ -> {});
        play(demuxer, new Memorised(bytes, true), pipeline -> {
            pipeline.pause();
            if (pipeline.awaitState(Duration.ofMinutes(1))) {
                Duration length = pipeline.duration().orElse(Duration.ofSeconds(1));
                Checks.require(!length.isNegative(), "the duration is " + length);
                pipeline.seek(length.dividedBy(2));
            }
        });
    }

    private static void play(String demuxer, Element source, Consumer<Pipeline> prelude) {
        try (Pipeline pipeline = new Pipeline()) {
            Element reader = pipeline.add(Millrace.create(demuxer));
            pipeline.add(source).link(reader);
            reader.link(pipeline.add(Millrace.create("fakesink")));
            try {
                prelude.accept(pipeline);
                pipeline.run();
            } catch (PipelineException e) {
                Checks.requireClear(e);
            }
            Checks.requireSound(pipeline);
        }
    }

    private static final class Memorised extends ByteSource {
        private static final int PIECE = 61;

        private final byte[] bytes;
        private final boolean file;

        Memorised(byte[] bytes, boolean file) {
            this.bytes = bytes;
            this.file = file;
        }

        @Override
        protected boolean isSeekable() {
            return file;
        }

        @Override
        protected long duration() {
            return file ? bytes.length : -1;
        }

        @Override
        protected @Nullable Buffer read(long offset, int size) {
            if (offset >= bytes.length) {
                return null;
            }
            int count = (int) Math.min(bytes.length - offset, file ? size : Math.min(size, PIECE));
            return Buffer.copyOf(Arrays.copyOfRange(bytes, (int) offset, (int) offset + count));
        }
    }
}
