package dev.millrace.cli;

import dev.millrace.media.Media;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** The runs from which the JVM learns what to put in the start-up cache: classes, linked call sites and profiles. */
final class Training {
    /** {@code @} stands for a scratch folder. */
    private static final List<String> RUNS = List.of(
            "launch -q fakesrc num-buffers=20000 ! identity ! queue ! tee ! application/x-test,n=1 ! fakesink",
            "launch audiotestsrc num-buffers=300 wave=white-noise ! audio/x-raw,format=S16LE,channels=2 ! audioconvert ! wavenc ! filesink location=@/a.wav",
            "launch filesrc location=@/a.wav ! wavparse ! audioresample ! audio/x-raw,rate=48000 ! volume volume=0.5 ! fakesink",
            "launch videotestsrc num-buffers=30 ! video/x-raw,width=640,height=480 ! openh264enc ! h264parse ! mp4mux name=m ! filesink location=@/a.mp4 audiotestsrc num-buffers=40 ! avenc_aac ! m.",
            "launch filesrc location=@/a.mp4 ! decodebin name=d ! queue ! videoconvert ! videoscale ! video/x-raw,format=RGB,width=160,height=120 ! fakesink d. ! queue ! audioconvert ! fakesink",
            "launch fakesrc ! nothing");

    private Training() {}

    public static void main(String[] args) throws IOException {
        PrintStream nowhere = new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8);
        Path folder = Files.createTempDirectory("millrace-");
        for (String run : RUNS) {
            Main.run(
                    Stream.of(run.split(" "))
                            .map(word -> word.replace("@", folder.toString()))
                            .toList(),
                    nowhere,
                    nowhere);
        }
        // Not through the commands: picocli cannot be cached, and each class that names it would make every start open
        // its jar.
        Media media = Media.of(folder.resolve("a.mp4"));
        media.conversionTo(folder.resolve("b.mkv")).withSize(320, 240).run();
        media.frames().saveTo(folder.resolve("a.jpg"));
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
        // Exiting has classes of its own.
        Main.main(new String[] {"launch", "-q", "fakesrc", "num-buffers=1", "!", "fakesink"});
    }
}
