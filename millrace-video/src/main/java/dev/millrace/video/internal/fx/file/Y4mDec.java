package dev.millrace.video.internal.fx.file;

import dev.millrace.base.ByteInput;
import dev.millrace.caps.Caps;
import dev.millrace.graph.PipelineException;
import dev.millrace.query.DurationQuery;
import dev.millrace.time.Format;
import dev.millrace.video.VideoInfo;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/**
 * Reads YUV4MPEG2: a line of text that describes the video, and then each frame's planes after a line of its own.
 *
 * <p>{@code filesrc location=in.y4m ! y4mdec ! videoconvert ! fakesink}
 */
public final class Y4mDec extends FrameFileReader {
    private static final int LONGEST_LINE = 4096;
    private static final int MOST_BOOKMARKS = 1 << 16;

    private volatile long firstFrame;
    /** The bytes from frame to frame, if all have a line as long as the first one's. */
    private volatile long spacing = 1;
    /** Where frames begin, as found by seeking in a file whose frame lines differ. */
    private final NavigableMap<Long, Long> bookmarks = new TreeMap<>();

    public Y4mDec() {
        super(Y4mHeader.fileCaps(), Y4mHeader.frameCaps());
    }

    @Override
    protected void open(ByteInput input) {
        String start = text(input.peek(Y4mHeader.MAGIC.length()));
        if (!start.equals(Y4mHeader.MAGIC)) {
            throw failure(
                    start.isEmpty()
                            ? "it is empty"
                            : "it is not a Y4M file, as it does not begin with " + Y4mHeader.MAGIC
                                    + "; try decodebin, or rawvideoparse for frames with no header");
        }
        String line = peekLine(input, Y4mHeader.MAGIC.length());
        if (!line.endsWith("\n")) {
            throw failure("it is truncated inside its header; copy or save it again");
        }
        Caps caps;
        try {
            caps = Y4mHeader.parse(line.substring(Y4mHeader.MAGIC.length()));
        } catch (IllegalArgumentException e) {
            throw new PipelineException(cannotRead(String.valueOf(e.getMessage())), e);
        }
        input.seek(input.position() + line.length());
        StoredFrames stored = StoredFrames.tight(VideoInfo.fromCaps(caps));
        firstFrame = input.position();
        spacing = (long) peekFrameLine(input, 0).length() + stored.size();
        bookmarks.clear();
        begin(stored, caps);
    }

    /** The next line with its line feed, or what there is of it at the end. */
    private String peekLine(ByteInput input, int leastLength) {
        // Small steps, so that a live stream is not kept waiting for bytes of the next frame.
        for (int size = leastLength; size <= LONGEST_LINE; size += 1 + size / 16) {
            String ahead = text(input.peek(size));
            int end = ahead.indexOf('\n');
            if (end >= 0 || ahead.length() < size) {
                return end < 0 ? ahead : ahead.substring(0, end + 1);
            }
        }
        throw failure("it is damaged: the line at byte " + input.position() + " has no end within about " + LONGEST_LINE
                + " bytes");
    }

    /** Empty at the end of the file, which may have a stray line break. */
    private String peekFrameLine(ByteInput input, long frame) {
        String start = text(input.peek(Y4mHeader.FRAME.length()));
        if (start.length() < Y4mHeader.FRAME.length() && start.isBlank()) {
            return "";
        } else if (!Y4mHeader.FRAME.startsWith(start)) {
            throw failure("it is damaged: frame " + (frame + 1) + " should begin at byte " + input.position() + " with "
                    + Y4mHeader.FRAME + "; check the size and colour space in its header");
        }
        return peekLine(input, Y4mHeader.FRAME.length() + 1);
    }

    @Override
    boolean beginFrame(ByteInput input, long frame) {
        String line = peekFrameLine(input, frame);
        input.seek(input.position() + line.length());
        return !line.isEmpty();
    }

    @Override
    void moveTo(ByteInput input, long frame) {
        long size = input.size();
        if (size >= 0 && (size - firstFrame) % spacing == 0 && bookmarks.isEmpty()) {
            long count = (size - firstFrame) / spacing;
            input.seek(firstFrame + Math.min(frame, count) * spacing);
            if (frame >= count || text(input.peek(Y4mHeader.FRAME.length())).equals(Y4mHeader.FRAME)) {
                return;
            }
        }
        Map.Entry<Long, Long> known =
                Objects.requireNonNullElse(bookmarks.floorEntry(frame), Map.entry(0L, firstFrame));
        input.seek(known.getValue());
        for (long reached = known.getKey(); reached < frame && beginFrame(input, reached); reached++) {
            input.seek(input.position() + frames().size());
            if (bookmarks.size() < MOST_BOOKMARKS) {
                bookmarks.put(reached + 1, input.position());
            }
        }
    }

    @Override
    void cutShort(long frame, long bytes) {
        failAtEnd(failure("it is truncated: frame " + (frame + 1) + " has only " + bytes + " of its " + frames().size()
                + " bytes; copy or save it again"));
    }

    @Override
    long frameCount() {
        // Rounded, as other frames' lines may be a little longer or shorter than the first one's.
        return sinkPad()
                .peerQuery(new DurationQuery(Format.BYTES))
                .map(size -> (size - firstFrame + spacing / 2) / spacing)
                .orElse(-1L);
    }

    private PipelineException failure(String reason) {
        return new PipelineException(cannotRead(reason));
    }

    private String cannotRead(String reason) {
        return "cannot read " + sinkPad().describeOrigin() + ": " + reason;
    }

    private static String text(byte[] bytes) {
        return new String(bytes, StandardCharsets.ISO_8859_1);
    }
}
