package dev.millrace.media;

import dev.millrace.Millrace;
import dev.millrace.caps.Fraction;
import dev.millrace.caps.Structure;
import dev.millrace.event.Event;
import dev.millrace.event.TagEvent;
import dev.millrace.graph.Pipeline;
import dev.millrace.memory.Sample;
import dev.millrace.time.ClockTime;
import dev.millrace.video.VideoFrame;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes clips whose frames tell their own number by their brightness, and reads the numbers back. */
final class Clips {
    static final int WIDTH = 64;
    static final int HEIGHT = 48;
    static final int RATE = 48000;
    private static final int STEP = 4;

    private Clips() {}

    /** Numbers go up to 59. */
    static BufferedImage picture(int number, int width, int height) {
        BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
        int[] pixels = new int[width * height];
        Arrays.fill(pixels, 0x010101 * (10 + STEP * number));
        image.setRGB(0, 0, width, height, pixels, 0, width);
        return image;
    }

    /** Ten frames a second, with a tone of the same length. */
    static Path clip(Path file, int frames) {
        try (MediaWriter writer = Media.writer(file, 10).open()) {
            for (int i = 0; i < frames; i++) {
                writer.write(picture(i, WIDTH, HEIGHT));
            }
            writer.writeSound(tone(frames * RATE / 10), RATE, 1);
        }
        return file;
    }

    /** Encodes numbered frames with these times, in milliseconds, through a chain that ends in a muxer. */
    static Path encoded(Path file, String chain, int... millis) {
        return encoded(file, chain, List.of(), millis);
    }

    /** Two frames that must be turned by a quarter. */
    static Path turned(Path file) {
        return encoded(
                file,
                "openh264enc ! mp4mux",
                List.of(new TagEvent(Structure.of("taglist").with("image-orientation", "rotate-90"), false)),
                0,
                100);
    }

    private static Path encoded(Path file, String chain, List<Event> events, int... millis) {
        try (Pipeline pipeline = Millrace.parse(
                "appsrc name=in format=time ! videoconvert ! " + chain + " ! filesink location=?", file)) {
            dev.millrace.elements.AppSrc source = pipeline.element("in", dev.millrace.elements.AppSrc.class);
            pipeline.play();
            events.forEach(source::send);
            for (int i = 0; i < millis.length; i++) {
                try (Sample sample = VideoFrame.sampleOf(picture(i, WIDTH, HEIGHT))) {
                    source.setCaps(sample.caps().with("framerate", new Fraction(10, 1)));
                    source.push(sample.buffer()
                            .copy()
                            .setPts(millis[i] * ClockTime.MILLISECOND)
                            .setDuration(
                                    (i + 1 < millis.length ? millis[i + 1] - millis[i] : 100) * ClockTime.MILLISECOND));
                }
            }
            source.endOfStream();
            pipeline.run();
        }
        return file;
    }

    static int[] steady(int frames) {
        return IntStream.range(0, frames).map(i -> 100 * i).toArray();
    }

    static float[] tone(int samples) {
        float[] tone = new float[samples];
        for (int i = 0; i < samples; i++) {
            tone[i] = (float) (0.5 * Math.sin(2 * Math.PI * 440 * i / RATE));
        }
        return tone;
    }

    static int number(Frame frame) {
        int middle = 3 * (frame.height() / 2 * frame.width() + frame.width() / 2);
        return Math.round((Byte.toUnsignedInt(frame.pixels()[middle + 1]) - 10f) / STEP);
    }

    static List<Integer> numbers(Frames frames) {
        return frames.stream().map(Clips::number).toList();
    }

    static List<Integer> range(int from, int to) {
        return IntStream.range(from, to).boxed().toList();
    }

    static List<String> names(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> file.getFileName().toString()).sorted().toList();
        }
    }

    /** Cuts off the last part of a file. */
    static Path truncated(Path file) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        return Files.write(file, Arrays.copyOf(bytes, bytes.length * 2 / 3));
    }
}
