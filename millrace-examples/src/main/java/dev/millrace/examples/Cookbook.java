package dev.millrace.examples;

import dev.millrace.Millrace;
import dev.millrace.elements.AppSink;
import dev.millrace.event.EosEvent;
import dev.millrace.graph.Pipeline;
import dev.millrace.media.Frame;
import dev.millrace.media.Frames;
import dev.millrace.media.Media;
import dev.millrace.media.MediaInfo;
import dev.millrace.media.MediaWriter;
import dev.millrace.memory.Sample;
import dev.millrace.registry.Registry;
import java.awt.image.BufferedImage;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The everyday jobs, each in at most ten lines. */
final class Cookbook {
    private Cookbook() {}

    static String describe(Path in) {
        MediaInfo info = Media.of(in).discover();
        long seconds = info.duration().orElse(Duration.ZERO).toSeconds();
        String video = info.video().map(stream -> stream.codec()).orElse("no video");
        return video + ", " + seconds + " s";
    }

    static BufferedImage thumbnails(Path in, Path folder) {
        Frames frames = Media.of(in).frames().withSize(320, 0);
        BufferedImage poster = frames.at(Duration.ofMillis(1500)).toImage();
        frames.withEvery(Duration.ofSeconds(1)).saveTo(folder.resolve("thumb-%03d.jpg"));
        return poster;
    }

    static void feedModel(Path in, BiConsumer<Duration, byte[]> model) {
        try (Stream<Frame> frames = Media.of(in).frames().withSize(224, 224).stream()) {
            frames.forEach(frame -> model.accept(frame.time(), frame.pixels()));
        }
    }

    static void makeVideo(List<BufferedImage> images, float[] stereo, Path out) {
        try (MediaWriter writer = Media.writer(out, 25).open()) {
            images.forEach(writer::write);
            writer.writeSound(stereo, 48_000, 2);
        }
    }

    static void remux(Path in, Path folder) {
        Media.of(in).conversionTo(folder.resolve("copy.mkv")).run();
    }

    static void cutAndResize(Path in, Path folder) {
        Media.of(in)
                .conversionTo(folder.resolve("clip.webm"))
                .withFrom(Duration.ofMillis(1200))
                .withTo(Duration.ofSeconds(2))
                .withSize(320, 180)
                .run();
    }

    static float[] extractSound(Path in, Path folder) {
        Media.of(in).conversionTo(folder.resolve("sound.flac")).run();
        float[] speech = Media.of(in).sound(16_000, 1).toArray();
        return speech;
    }

    static void recordWhilePreviewing(Path out, Consumer<Sample> preview, CompletableFuture<?> stop) {
        String line = "videotestsrc is-live=true ! tee name=t"
                + " t. ! queue ! videoconvert ! openh264enc ! mp4mux ! filesink location=?"
                + " t. ! queue leaky=downstream ! appsink name=preview drop=true";
        try (Pipeline pipeline = Millrace.parse(line, out)) {
            pipeline.play();
            var _ = stop.thenRun(() -> pipeline.send(new EosEvent()));
            pipeline.element("preview", AppSink.class).forEach(preview);
            pipeline.run();
        }
    }

    static void runOwnCode(Path in, Path out) {
        Registry registry = Registry.withPlugins(Brighten.class.getClassLoader());
        registry.register("brighten", Brighten::new);
        String line = "filesrc location=? ! decodebin ! videoconvert ! brighten amount=60"
                + " ! openh264enc ! mp4mux ! filesink location=?";
        try (Pipeline pipeline = Millrace.parse(registry, line, in, out)) {
            pipeline.run();
        }
    }
}
