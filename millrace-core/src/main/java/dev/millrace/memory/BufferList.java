package dev.millrace.memory;

import dev.millrace.time.ClockTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;

/**
 * Buffers that cross a pad in one call. The list owns them. Reference-counted; see {@link RefCounted} for ownership and
 * threading. Changes need a {@linkplain #isWritable() writable} list.
 */
public final class BufferList extends RefCounted implements Iterable<Buffer> {
    private final List<Buffer> buffers;

    private BufferList(List<Buffer> buffers) {
        this.buffers = new ArrayList<>(buffers);
    }

    /** Takes ownership of the buffers. */
    public static BufferList of(Buffer... buffers) {
        return new BufferList(List.of(buffers));
    }

    @Override
    public BufferList retain() {
        super.retain();
        return this;
    }

    /** The number of buffers. */
    public int length() {
        checkAlive();
        return buffers.size();
    }

    /** The number of bytes in all buffers. */
    public long totalSize() {
        long size = 0;
        for (Buffer buffer : this) {
            size += buffer.size();
        }
        return size;
    }

    /** Borrows a buffer. */
    public Buffer get(int index) {
        checkAlive();
        return buffers.get(index);
    }

    /** Borrows each buffer in turn. */
    @Override
    public Iterator<Buffer> iterator() {
        checkAlive();
        return Collections.unmodifiableList(buffers).iterator();
    }

    /** Adds a buffer at the end and takes ownership of it. */
    public BufferList add(Buffer buffer) {
        return insert(length(), buffer);
    }

    /** Inserts a buffer and takes ownership of it. */
    public BufferList insert(int index, Buffer buffer) {
        checkWritable();
        buffers.add(index, buffer);
        return this;
    }

    /** Takes a buffer out; the caller owns it. */
    public Buffer take(int index) {
        checkWritable();
        return buffers.remove(index);
    }

    /** Removes and releases {@code count} buffers. */
    public BufferList remove(int index, int count) {
        checkWritable();
        List<Buffer> range = buffers.subList(index, index + count);
        range.forEach(Buffer::close);
        range.clear();
        return this;
    }

    /** One new buffer that shares the bytes of a range, with the first one's timestamps. The caller owns it. */
    public Buffer merge(int index, int count) {
        Objects.checkFromIndexSize(index, count, length());
        Buffer merged = count == 0 ? Buffer.empty() : get(index).copy();
        for (int i = 1; i < count; i++) {
            Buffer next = get(index + i);
            boolean timed = merged.duration() != ClockTime.NONE && next.duration() != ClockTime.NONE;
            merged.setDuration(timed ? merged.duration() + next.duration() : ClockTime.NONE)
                    .setEndOffset(next.endOffset())
                    .append(next.retain());
        }
        return merged;
    }

    /** A new list of the same buffers. The caller owns it. */
    public BufferList copy() {
        checkAlive();
        return new BufferList(buffers.stream().map(Buffer::retain).toList());
    }

    /** A new list of deep copies. The caller owns it. */
    public BufferList deepCopy() {
        checkAlive();
        return new BufferList(buffers.stream().map(Buffer::deepCopy).toList());
    }

    /** Takes this reference and gives a writable one: the same list, or a {@link #copy()}. */
    public BufferList makeWritable() {
        if (isWritable()) {
            return this;
        }
        try (this) {
            return copy();
        }
    }

    /** Walks the list while changing it. */
    public Cursor cursor() {
        return new Cursor();
    }

    /** A place in the list, at first before the first buffer. */
    public final class Cursor {
        private int next;
        private boolean onBuffer;

        private Cursor() {}

        /** Moves to the next buffer; false at the end. */
        public boolean advance() {
            onBuffer = next < length();
            next += onBuffer ? 1 : 0;
            return onBuffer;
        }

        /** Borrows the buffer here. */
        public Buffer current() {
            if (!onBuffer) {
                throw new IllegalStateException("the cursor is not on a buffer; call advance()");
            }
            return get(next - 1);
        }

        /** Takes the buffer here out of the list; the caller owns it. */
        public Buffer take() {
            Buffer buffer = current();
            BufferList.this.take(next - 1);
            next--;
            onBuffer = false;
            return buffer;
        }

        /** Removes and releases the buffer here. */
        public void remove() {
            take().close();
        }

        /** Releases the buffer here and takes ownership of its replacement. */
        public void replace(Buffer buffer) {
            remove();
            insert(buffer);
        }

        /** Inserts a buffer after this place, takes ownership of it, and moves on to it. */
        public void insert(Buffer buffer) {
            BufferList.this.insert(next, buffer);
            next++;
            onBuffer = true;
        }
    }

    @Override
    void dispose() {
        buffers.forEach(Buffer::close);
        buffers.clear();
    }
}
