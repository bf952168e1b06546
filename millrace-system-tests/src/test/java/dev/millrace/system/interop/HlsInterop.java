package dev.millrace.system.interop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.Millrace;
import dev.millrace.graph.Pipeline;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Tag("interop")
@Timeout(300)
class HlsInterop {
    @Test
    void ffmpegPlaysEveryFrameInOrderWithoutComplaint(@TempDir Path folder) throws Exception {
        Path playlist = folder.resolve("list.m3u8");
        try (Pipeline pipeline = Millrace.parse(
                "hlssink2 name=hls target-duration=1 playlist-length=0 max-files=0 location=? playlist-location=?"
                        + " videotestsrc num-buffers=100 ! video/x-raw,width=160,height=120,framerate=25/1 ! openh264enc ! h264parse ! hls.video"
                        + " audiotestsrc num-buffers=172 ! audioconvert ! avenc_aac ! aacparse ! hls.audio",
                folder.resolve("%03d.ts"),
                playlist)) {
            pipeline.run();
        }
        assertThat(Files.readAllLines(playlist))
                .filteredOn(line -> line.endsWith(".ts"))
                .hasSize(4);
        Path complaints = folder.resolve("complaints");
        Process ffmpeg = new ProcessBuilder(
                        "ffmpeg",
                        "-nostdin",
                        "-v",
                        "warning",
                        "-i",
                        playlist.toString(),
                        "-fps_mode",
                        "passthrough",
                        "-f",
                        "framecrc",
                        "-")
                .redirectError(complaints.toFile())
                .start();
        List<String[]> frames = ffmpeg.inputReader()
                .lines()
                .filter(line -> !line.startsWith("#"))
                .map(line -> line.split(", *", -1))
                .toList();
        assertThat(ffmpeg.waitFor()).isZero();
        assertThat(Files.readString(complaints)).isEmpty();
        List<Long> times = frames.stream()
                .filter(frame -> frame[0].equals("0"))
                .map(frame -> Long.parseLong(frame[2]))
                .toList();
        assertThat(times).hasSize(100).isSorted();
        assertThat(times.getLast() - times.getFirst()).isEqualTo(99);
        assertThat(frames.stream().filter(frame -> frame[0].equals("1")).count())
                .isBetween(172L, 175L);
    }
}
