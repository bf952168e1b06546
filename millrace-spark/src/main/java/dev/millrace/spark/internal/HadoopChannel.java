package dev.millrace.spark.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import org.apache.hadoop.fs.FSDataInputStream;

/** A file of Hadoop's as a channel to read. For one thread at a time. */
final class HadoopChannel implements SeekableByteChannel {
    private final FSDataInputStream stream;
    private final long length;
    // Not every file system can read into a direct buffer.
    private final byte[] block = new byte[64 << 10];
    private long position;
    private volatile boolean open = true;

    HadoopChannel(FSDataInputStream stream, long length) {
        this.stream = stream;
        this.length = length;
    }

    @Override
    public int read(ByteBuffer target) throws IOException {
        if (position >= length) {
            return -1;
        } else if (stream.getPos() != position) {
            stream.seek(position);
        }
        int count = stream.read(block, 0, Math.min(block.length, target.remaining()));
        if (count > 0) {
            target.put(block, 0, count);
            position += count;
        }
        return count;
    }

    @Override
    public long position() {
        return position;
    }

    @Override
    public SeekableByteChannel position(long next) {
        position = next;
        return this;
    }

    @Override
    public long size() {
        return length;
    }

    @Override
    public int write(ByteBuffer source) {
        throw new NonWritableChannelException();
    }

    @Override
    public SeekableByteChannel truncate(long size) {
        throw new NonWritableChannelException();
    }

    @Override
    public boolean isOpen() {
        return open;
    }

    @Override
    public void close() throws IOException {
        open = false;
        stream.close();
    }
}
