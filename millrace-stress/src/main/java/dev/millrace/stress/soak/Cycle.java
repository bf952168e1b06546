package dev.millrace.stress.soak;

import dev.millrace.Millrace;
import dev.millrace.base.Sink;
import dev.millrace.caps.Caps;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import dev.millrace.time.Seek;
import dev.millrace.time.SeekFlag;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** The life of one pipeline. Its number decides everything but the timing of threads, so a failure can be repeated. */
final class Cycle {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private enum Player {
        DECODEBIN,
        PLAYBIN
    }

    private enum Course {
        PLAY_THEN_SEEK,
        SEEK_WHILE_PAUSED,
        SEEK_WHILE_PLAYING,
        CLOSE_IN_MID_STREAM,
        DAMAGED
    }

    private final int number;
    private final Clip clip;
    private final Player player;
    private final Course course;
    private final Random random;
    private final Counter pictures = new Counter();
    private final Counter sound = new Counter();

    /** A sink that takes buffers as fast as they come. */
    private static final class Counter extends Sink {
        final Semaphore buffers = new Semaphore(0);

        Counter() {
            super(Caps.ANY);
            set(SYNC, false);
        }

        @Override
        protected FlowResult render(Buffer buffer) {
            buffers.release();
            return FlowResult.OK;
        }
    }

    /** The counts of clips, players and courses share no factor, so every combination comes round. */
    Cycle(int number, List<Clip> clips) {
        this.number = number;
        clip = clips.get(number % clips.size());
        player = Player.values()[number % Player.values().length];
        course = Course.values()[number % Course.values().length];
        random = new Random(number * 0x9E3779B97F4A7C15L);
    }

    void run() throws IOException, InterruptedException {
        Path file = course == Course.DAMAGED ? clip.damage(random) : clip.whole();
        Pipeline pipeline = build(file);
        try (pipeline) {
            drive(pipeline);
        } catch (PipelineException e) {
            if (course != Course.DAMAGED) {
                throw e;
            }
        }
        check(pipeline.account().bytes() == 0, pipeline.account().bytes() + " bytes are still charged after closing");
    }

    private Pipeline build(Path file) {
        if (player == Player.PLAYBIN) {
            return Millrace.parse("playbin uri=? video-sink=? audio-sink=?", file.toUri(), pictures, sound);
        }
        Pipeline pipeline = Millrace.parse(
                "filesrc location=? ! decodebin name=d"
                        + "  d. ! video/x-raw ! queue ! videoconvertscale ! video/x-raw,format=RGB,width=32 ! queue name=pictures"
                        + "  d. ! audio/x-raw ! queue ! audioconvert ! audioresample ! audio/x-raw,rate=16000 ! queue name=sound",
                file);
        pipeline.element("pictures").link(pipeline.add(pictures));
        pipeline.element("sound").link(pipeline.add(sound));
        return pipeline;
    }

    private void drive(Pipeline pipeline) throws InterruptedException {
        switch (course) {
            case PLAY_THEN_SEEK -> {
                playToEnd(pipeline);
                seek(pipeline);
                playToEnd(pipeline);
            }
            case SEEK_WHILE_PAUSED -> {
                pipeline.pause();
                check(pipeline.awaitState(PATIENCE), "it did not preroll");
                seek(pipeline);
                playToEnd(pipeline);
            }
            case SEEK_WHILE_PLAYING -> {
                start(pipeline);
                seek(pipeline);
                seek(pipeline);
                playToEnd(pipeline);
            }
            case CLOSE_IN_MID_STREAM -> {
                if (random.nextInt(3) == 0) {
                    pipeline.play();
                } else {
                    start(pipeline);
                    if (random.nextBoolean()) {
                        seek(pipeline);
                    }
                }
            }
            case DAMAGED -> {
                pipeline.play();
                check(pipeline.awaitEnd(PATIENCE), "it neither ended nor failed");
                pipeline.seek(somewhere());
                check(pipeline.awaitEnd(PATIENCE), "it neither ended nor failed after a seek");
            }
        }
    }

    private void start(Pipeline pipeline) throws InterruptedException {
        pipeline.play();
        check(pipeline.awaitState(PATIENCE), "it did not start");
        check(pictures.buffers.tryAcquire(PATIENCE.toSeconds(), TimeUnit.SECONDS), "no picture came");
    }

    private void playToEnd(Pipeline pipeline) {
        pipeline.play();
        check(pipeline.awaitEnd(PATIENCE), "it did not end");
        check(pictures.buffers.drainPermits() > 0, "no picture came");
        check(sound.buffers.drainPermits() > 0, "no sound came");
    }

    private void seek(Pipeline pipeline) {
        Seek seek = somewhere();
        check(pipeline.seek(seek), "it refused " + seek);
    }

    private Seek somewhere() {
        Seek seek = Seek.to(Duration.ofMillis(random.nextLong(Clip.LENGTH.toMillis() * 3 / 4)));
        return random.nextBoolean() ? seek : seek.without(SeekFlag.ACCURATE).with(SeekFlag.KEY_UNIT);
    }

    private static void check(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalStateException(otherwise);
        }
    }

    @Override
    public String toString() {
        return "cycle " + number + " (" + clip.whole().getFileName() + ", " + player + ", " + course + ")";
    }
}
