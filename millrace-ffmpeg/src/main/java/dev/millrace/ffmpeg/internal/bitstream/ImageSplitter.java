package dev.millrace.ffmpeg.internal.bitstream;

import dev.millrace.caps.Fraction;
import dev.millrace.caps.Structure;
import dev.millrace.ffmpeg.internal.stream.Orientation;
import dev.millrace.ffmpeg.internal.stream.Packets;
import dev.millrace.ffmpeg.internal.stream.StreamCaps;
import dev.millrace.memory.Account;
import dev.millrace.memory.Buffer;
import dev.millrace.time.ClockTime;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Splits JPEG and PNG pictures by walking their structure. Unlike FFmpeg's parsers it needs nothing of the next
 * picture, and it can tell a picture that is cut short.
 */
final class ImageSplitter implements Splitter {
    private static final byte[] PNG_START = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n'};
    private static final byte[] JPEG_START = {(byte) 0xff, (byte) 0xd8, (byte) 0xff};
    private static final int PNG_HEADER = 0x49484452;
    private static final int PNG_END = 0x49454e44;
    private static final int PNG_CHUNK_FRAME = 12;
    private static final int JPEG_END = 0xd9;
    private static final int JPEG_APP1 = 0xe1;
    private static final int JPEG_APP2 = 0xe2;
    private static final int MULTI_PICTURE = 0x4d504600;

    /** More than the headers between the parts of a multipart stream. What follows that much is an attachment. */
    private static final int LONGEST_SEPARATOR = 1024;

    private final boolean png;
    private final Account account;
    private ByteBuffer bytes = ByteBuffer.allocate(0);
    private int filled;
    private int walked;
    private boolean inPicture;
    private long skipped;
    private boolean hasAttachments;
    private boolean sawPicture;
    private long pts = ClockTime.NONE;
    private long duration = ClockTime.NONE;
    private Optional<String> orientation = Optional.empty();
    private int width;
    private int height;

    ImageSplitter(boolean png, Account account) {
        this.png = png;
        this.account = account;
    }

    @Override
    public void feed(Buffer piece, Consumer<Buffer> packets) {
        long needed = filled + piece.size();
        Splitter.checkLength(needed);
        if (needed > bytes.capacity()) {
            bytes = ByteBuffer.wrap(Arrays.copyOf(bytes.array(), (int) (needed * 3 / 2)));
        }
        if (!inPicture) {
            pts = piece.pts();
            duration = piece.duration();
            if (piece.compare(0, MemorySegment.ofArray(png ? PNG_START : JPEG_START)) == 0) {
                hasAttachments = false;
                skipped = 0;
                filled = 0;
            }
        }
        filled += (int) piece.extract(0, MemorySegment.ofArray(bytes.array()).asSlice(filled));
        while ((inPicture || findStart()) && (png ? walkPng() : walkJpeg())) {
            emit(walked, packets);
        }
    }

    private boolean findStart() {
        byte[] start = png ? PNG_START : JPEG_START;
        int at = 0;
        for (; at + start.length <= filled && !inPicture; at++) {
            boolean attached =
                    hasAttachments || (sawPicture && skipped + at > LONGEST_SEPARATOR && pts == ClockTime.NONE);
            inPicture = !attached && Arrays.equals(bytes.array(), at, at + start.length, start, 0, start.length);
        }
        skipped += at;
        drop(inPicture ? at - 1 : at);
        walked = png ? start.length : 2;
        return inPicture;
    }

    private boolean walkPng() {
        while (walked + PNG_CHUNK_FRAME <= filled) {
            long end = walked + PNG_CHUNK_FRAME + Integer.toUnsignedLong(bytes.getInt(walked));
            if (end > filled) {
                return false;
            }
            int type = bytes.getInt(walked + 4);
            if (type == PNG_HEADER && end - walked >= PNG_CHUNK_FRAME + 8) {
                width = bytes.getInt(walked + 8);
                height = bytes.getInt(walked + 12);
            }
            walked = (int) end;
            if (type == PNG_END) {
                return true;
            }
        }
        return false;
    }

    private boolean walkJpeg() {
        while (walked + 2 <= filled) {
            int marker = bytes.get(walked) == (byte) 0xff ? bytes.get(walked + 1) & 0xff : 0;
            if (marker == JPEG_END) {
                walked += 2;
                return true;
            } else if (marker < 0xc0 || marker == 0xff || (marker >= 0xd0 && marker <= 0xd8)) {
                walked++;
                continue;
            }
            int length = walked + 4 <= filled ? bytes.getChar(walked + 2) : filled;
            if (walked + 2 + length > filled) {
                return false;
            }
            if (marker <= 0xc3 && length > 7) {
                height = bytes.getChar(walked + 5);
                width = bytes.getChar(walked + 7);
            }
            if (marker == JPEG_APP1 && orientation.isEmpty()) {
                orientation = Orientation.ofExif(bytes.slice(walked + 4, Math.max(0, length - 2)));
            }
            // Phones append depth and gain maps, which are no frames.
            hasAttachments |= marker == JPEG_APP2 && length >= 6 && bytes.getInt(walked + 4) == MULTI_PICTURE;
            walked += 2 + length;
        }
        return false;
    }

    private void emit(int size, Consumer<Buffer> packets) {
        Buffer picture = Packets.copyOf(MemorySegment.ofArray(bytes.array()).asSlice(0, size), account)
                .setPts(pts)
                .setDuration(duration);
        drop(size);
        inPicture = false;
        sawPicture = true;
        skipped = 0;
        pts = ClockTime.NONE;
        packets.accept(picture);
        orientation = Optional.empty();
    }

    @Override
    public Optional<String> orientation() {
        return orientation;
    }

    private void drop(int count) {
        filled -= count;
        System.arraycopy(bytes.array(), count, bytes.array(), 0, filled);
    }

    @Override
    public boolean finish(Consumer<Buffer> packets) {
        boolean whole = !inPicture;
        if (inPicture) {
            emit(filled, packets);
        }
        return whole;
    }

    @Override
    public Structure describe(Structure caps) {
        Structure sized = StreamCaps.withSize(caps, width, height);
        return (caps.has("framerate") ? sized : sized.with("framerate", Fraction.ZERO)).with("parsed", true);
    }

    @Override
    public void close() {
        bytes = ByteBuffer.allocate(0);
    }
}
