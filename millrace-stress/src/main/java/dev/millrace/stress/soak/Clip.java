package dev.millrace.stress.soak;

import dev.millrace.Millrace;
import dev.millrace.graph.Pipeline;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** A short film in one container, and a damaged copy of it. */
record Clip(Path whole, Path damaged) {
    static final Duration LENGTH = Duration.ofMillis(400);

    private static final String PICTURE =
            "videotestsrc num-buffers=10 pattern=ball ! video/x-raw,format=I420,width=64,height=48,framerate=25/1";
    private static final String SOUND =
            "audiotestsrc num-buffers=20 samplesperbuffer=960 ! audio/x-raw,format=S16LE,rate=48000,channels=1";

    static List<Clip> makeAll(Path folder) throws IOException {
        return List.of(
                make(folder, "openh264enc gop-size=5", "avenc_aac", "mp4mux faststart=true", "mp4"),
                make(folder, "vp8enc keyframe-max-dist=5", "vorbisenc", "webmmux", "webm"),
                make(folder, "vp9enc keyframe-max-dist=5", "opusenc", "matroskamux", "mkv"),
                make(folder, "openh264enc gop-size=5", "avenc_ac3", "mpegtsmux", "ts"),
                make(folder, "jpegenc", "lamemp3enc", "avimux", "avi"),
                make(folder, "vp8enc keyframe-max-dist=5", "flacenc", "oggmux", "ogg"),
                make(folder, "avenc_mpeg4", "avenc_alac", "qtmux", "mov"));
    }

    private static Clip make(Path folder, String video, String audio, String muxer, String extension)
            throws IOException {
        Path whole = folder.resolve("whole." + extension);
        try (Pipeline pipeline = Millrace.parse(
                PICTURE + " ! " + video + " ! " + muxer + " name=m ! filesink location=?  " + SOUND + " ! " + audio
                        + " ! m.",
                whole)) {
            pipeline.run();
        }
        return new Clip(whole, folder.resolve("damaged." + extension));
    }

    /** Writes the damaged copy afresh: cut short, or with some of its bytes overwritten. */
    Path damage(Random random) throws IOException {
        byte[] bytes = Files.readAllBytes(whole);
        if (random.nextBoolean()) {
            return Files.write(damaged, Arrays.copyOf(bytes, random.nextInt(bytes.length)));
        }
        for (int i = 0; i < 20; i++) {
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
        }
        return Files.write(damaged, bytes);
    }

    void delete() throws IOException {
        Files.delete(whole);
        Files.deleteIfExists(damaged);
    }
}
