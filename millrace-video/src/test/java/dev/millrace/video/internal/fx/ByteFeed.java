package dev.millrace.video.internal.fx;

import dev.millrace.base.ByteSource;
import dev.millrace.graph.Pad;
import dev.millrace.graph.SinkPad;
import dev.millrace.memory.Buffer;
import dev.millrace.query.Location;
import dev.millrace.query.Query;
import dev.millrace.query.UriQuery;
import dev.millrace.testkit.Harness;
import java.io.IOException;
import java.net.URI;
import java.util.Arrays;
import java.util.Optional;

/** A source of given bytes that can be as awkward as a real one. */
final class ByteFeed extends ByteSource {
    private final byte[] bytes;
    private int longestRead = Integer.MAX_VALUE;
    private long failAt = Long.MAX_VALUE;
    private boolean piped;

    ByteFeed(byte[] bytes) {
        this.bytes = bytes.clone();
    }

    ByteFeed inReadsOf(int size) {
        longestRead = size;
        return this;
    }

    /** Of unknown length, and with no way back. */
    ByteFeed piped() {
        piped = true;
        return this;
    }

    ByteFeed failingAt(long offset) {
        failAt = offset;
        return this;
    }

    Harness into(String launchLine) {
        Harness harness = Harness.parse(launchLine);
        SinkPad input = harness.inputPad().peer().orElseThrow();
        input.unlink();
        harness.pipeline().add(this).srcPads().getFirst().link(input);
        return harness;
    }

    @Override
    protected boolean isSeekable() {
        return !piped;
    }

    @Override
    protected long duration() {
        return piped ? -1 : bytes.length;
    }

    @Override
    protected Buffer read(long offset, int size) throws IOException {
        if (offset >= failAt) {
            throw new IOException("the disk is on fire");
        }
        int end = (int) Math.min(bytes.length, offset + Math.min(size, longestRead));
        return offset >= end ? null : Buffer.copyOf(Arrays.copyOfRange(bytes, (int) offset, end));
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        return query instanceof UriQuery q
                ? q.answer(new Location(URI.create("test://clip")))
                : super.onQuery(pad, query);
    }
}
