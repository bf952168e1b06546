package dev.millrace.ffmpeg.internal.live;

import dev.millrace.caps.Structure;
import dev.millrace.ffmpeg.internal.mux.SplitMuxSink;
import dev.millrace.ffmpeg.internal.stream.Codec;
import dev.millrace.graph.Bin;
import dev.millrace.graph.GhostSinkPad;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PadTemplate;
import dev.millrace.graph.PipelineException;
import dev.millrace.graph.SinkPad;
import dev.millrace.message.ElementMessage;
import dev.millrace.message.EosMessage;
import dev.millrace.message.Message;
import dev.millrace.node.Property;
import dev.millrace.time.ClockTime;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes an HLS stream for a web server to hand out: MPEG-TS segments that start with key frames, and a playlist of
 * the latest.
 *
 * <pre>videotestsrc is-live=true ! openh264enc ! h264parse ! hlssink2 target-duration=2</pre>
 */
final class HlsSink extends Bin {
    private static final Property<String> LOCATION =
            Property.ofString("location", "segment%05d.ts", "The segments' names, with %d or %05d for the number");
    private static final Property<String> PLAYLIST =
            Property.ofString("playlist-location", "playlist.m3u8", "The playlist's name");
    private static final Property<String> ROOT = Property.ofString(
            "playlist-root", "", "What the playlist puts before each segment's name, such as a server's address");
    private static final Property<Integer> TARGET =
            count("target-duration", 15, "Seconds in a segment, as far as key frames allow; 0 for a single segment");
    private static final Property<Integer> LENGTH =
            count("playlist-length", 5, "The most segments in the playlist; 0 for all that are kept");
    private static final Property<Integer> MAX_FILES =
            count("max-files", 10, "The most finished segments to keep on disk; 0 for all");
    private static final Property<Boolean> REQUEST_KEYS = Property.ofBoolean(
            "send-keyframe-requests", true, "Ask the encoder for a key frame at the start of each segment");

    private final SplitMuxSink segments = new SplitMuxSink();
    private final Object lock = new Object();
    // Guarded by the lock.
    private @Nullable Playlist playlist;
    private long segmentStart;

    HlsSink() {
        Stream.of(LOCATION, PLAYLIST, ROOT, TARGET, LENGTH, MAX_FILES, REQUEST_KEYS)
                .forEach(this::declare);
        declareTemplate(input("video", Codec.H264, Codec.H265, Codec.MPEG2, Codec.MPEG4));
        declareTemplate(input("audio", Codec.AAC, Codec.MP3, Codec.MP2, Codec.AC3, Codec.EAC3, Codec.OPUS));
        segments.setName("splitmuxsink");
        segments.set("muxer-factory", "mpegtsmux");
        add(segments);
    }

    private static Property<Integer> count(String name, int usual, String description) {
        return Property.ofInt(name, usual, description).withRange(0, Integer.MAX_VALUE);
    }

    private static PadTemplate input(String name, Codec... codecs) {
        return PadTemplate.sink(name, Codec.capsOf(List.of(codecs))).withPresence(PadTemplate.Presence.REQUEST);
    }

    private static String inner(String pad) {
        return pad.equals("audio") ? "audio_0" : pad;
    }

    @Override
    protected Pad createPad(PadTemplate template, String name) {
        GhostSinkPad pad = new GhostSinkPad(name, template);
        pad.setTarget((SinkPad) segments.requestPad(inner(name)));
        return pad;
    }

    @Override
    protected void onPadRemoved(Pad pad) {
        segments.findPad(inner(pad.name())).ifPresent(segments::releasePad);
    }

    @Override
    protected void onStart() {
        Path file = Path.of(get(PLAYLIST)).toAbsolutePath();
        if (Files.isDirectory(file) || !Files.isDirectory(Objects.requireNonNull(file.getParent()))) {
            throw new PipelineException(
                    "cannot write \"" + file + "\"; set playlist-location to a file in a folder that exists");
        } else if (!get(ROOT).matches("\\P{Cntrl}*")) {
            throw new PipelineException("playlist-root cannot hold control characters");
        }
        segments.set("location", get(LOCATION));
        segments.set("max-size-time", get(TARGET) * ClockTime.SECOND);
        segments.set("send-keyframe-requests", get(REQUEST_KEYS));
        synchronized (lock) {
            playlist = isDryRun() ? null : new Playlist(file, get(ROOT), get(TARGET), get(LENGTH), get(MAX_FILES));
        }
    }

    @Override
    protected void onMessage(Message message) {
        try {
            if (message instanceof ElementMessage news) {
                note(news.structure());
            } else if (message instanceof EosMessage) {
                end();
            }
        } catch (PipelineException e) {
            fail(e);
        }
        super.onMessage(message);
    }

    private void note(Structure news) {
        long time = news.get("running-time", Long.class).orElse(0L);
        synchronized (lock) {
            if (news.name().equals("splitmuxsink-fragment-opened")) {
                segmentStart = time;
            } else if (news.name().equals("splitmuxsink-fragment-closed") && playlist != null) {
                playlist.add(Path.of(news.getString("location").orElseThrow()), Math.max(0, time - segmentStart));
            }
        }
    }

    /** Players would wait for ever on a playlist that has no end. */
    @Override
    protected void onStop() {
        end();
    }

    private void end() {
        synchronized (lock) {
            Playlist ending = playlist;
            playlist = null;
            if (ending != null && !ending.isEmpty()) {
                ending.write(true);
            }
        }
    }
}
