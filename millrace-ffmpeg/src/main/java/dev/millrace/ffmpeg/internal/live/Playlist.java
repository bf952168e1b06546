package dev.millrace.ffmpeg.internal.live;

import dev.millrace.graph.PipelineException;
import dev.millrace.time.ClockTime;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;

/** The media playlist of RFC 8216, and the segments on disk that it stands for. Not thread-safe. */
final class Playlist {
    private final Path file;
    private final String root;
    private final int length;
    private final int mostFiles;
    private final Deque<Entry> listed = new ArrayDeque<>();
    private final Deque<Path> kept = new ArrayDeque<>();
    private long targetSeconds;
    private long sequence;

    private record Entry(String address, long duration) {}

    /** {@code length} and {@code mostFiles} are 0 for no limit. */
    Playlist(Path file, String root, int targetSeconds, int length, int mostFiles) {
        this.file = file.toAbsolutePath().normalize();
        this.root = root;
        this.targetSeconds = Math.max(1, targetSeconds);
        // A file that is gone must not be listed.
        this.length = mostFiles > 0 && (length == 0 || length > mostFiles) ? mostFiles : length;
        this.mostFiles = mostFiles;
    }

    boolean isEmpty() {
        return listed.isEmpty();
    }

    /** Lists a finished segment, and only then deletes those that are too old. */
    void add(Path segment, long duration) {
        listed.add(new Entry(address(segment), duration));
        targetSeconds = Math.max(targetSeconds, (duration + ClockTime.SECOND / 2) / ClockTime.SECOND);
        if (length > 0 && listed.size() > length) {
            listed.remove();
            sequence++;
        }
        write(false);
        if (mostFiles > 0 && kept.add(segment) && kept.size() > mostFiles) {
            Path old = kept.remove();
            try {
                Files.deleteIfExists(old);
            } catch (IOException e) {
                throw PipelineException.failedTo("delete \"" + old + "\"", e);
            }
        }
    }

    private String address(Path segment) {
        Path relative = root.isEmpty()
                ? Objects.requireNonNull(file.getParent())
                        .relativize(segment.toAbsolutePath().normalize())
                : Objects.requireNonNull(segment.getFileName());
        List<String> names = new ArrayList<>();
        relative.forEach(name -> names.add(
                URLEncoder.encode(name.toString(), StandardCharsets.UTF_8).replace("+", "%20")));
        return (root.isEmpty() || root.endsWith("/") ? root : root + "/") + String.join("/", names);
    }

    /** Replaces the file in one step, so that a reader never sees half of it. */
    void write(boolean ended) {
        StringBuilder text = new StringBuilder("#EXTM3U\n#EXT-X-VERSION:3\n#EXT-X-MEDIA-SEQUENCE:" + sequence
                + "\n#EXT-X-TARGETDURATION:" + targetSeconds + "\n\n");
        for (Entry entry : listed) {
            text.append("#EXTINF:")
                    .append(BigDecimal.valueOf(entry.duration(), 9)
                            .setScale(6, RoundingMode.HALF_UP)
                            .stripTrailingZeros()
                            .toPlainString())
                    .append(",\n")
                    .append(entry.address())
                    .append('\n');
        }
        Path draft = file.resolveSibling("." + file.getFileName() + ".tmp");
        try {
            try {
                Files.writeString(draft, text.append(ended ? "#EXT-X-ENDLIST\n" : ""));
                Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(draft);
            }
        } catch (IOException e) {
            throw PipelineException.failedTo("write \"" + file + "\"", e);
        }
    }
}
