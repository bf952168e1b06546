package dev.millrace.net.internal.http;

import dev.millrace.base.ByteSource;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.message.DurationMessage;
import dev.millrace.net.internal.Backoff;
import dev.millrace.net.internal.Buffers;
import dev.millrace.node.Property;
import dev.millrace.query.BufferingQuery;
import dev.millrace.query.Location;
import dev.millrace.query.Query;
import dev.millrace.query.Scheduling;
import dev.millrace.query.SchedulingQuery;
import dev.millrace.query.UriQuery;
import dev.millrace.time.Format;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a file or a live stream from an HTTP or HTTPS server. It seeks with range requests, and after a dropped
 * connection it goes on where it was if the file has not changed.
 *
 * <pre>httpsrc location=https://example.com/film.mp4 ! decodebin ! videoconvert ! fakesink</pre>
 *
 * <p>It connects on its streaming thread, so that no change of state waits for a server. It therefore learns too late
 * whether it can seek to be pulled from, and always pushes.
 */
final class HttpSource extends ByteSource {
    private static final Property<String> LOCATION = Property.ofString("location", "", "The address to read");
    private static final Property<Boolean> LIVE =
            Property.ofBoolean("is-live", false, "Read only while playing, as from a camera");
    private static final Property<Integer> TIMEOUT = Property.ofInt(
                    "timeout", 15, "Seconds of silence after which the server counts as gone; 0 for no limit")
            .withRange(0, 3600);
    private static final Property<Integer> RETRIES = Property.ofInt(
                    "retries", 3, "Attempts in a row to resume a file that broke off; -1 for no limit")
            .withRange(-1, Integer.MAX_VALUE);
    private static final Property<Boolean> RECONNECT = Property.ofBoolean(
            "reconnect", false, "Keep trying a server that is away, and rejoin a stream without a length when it ends");
    private static final Property<Integer> MAX_RECONNECTS = Property.ofInt(
                    "max-reconnects", -1, "Attempts in a row to reconnect; -1 for no limit")
            .withRange(-1, Integer.MAX_VALUE);
    private static final int CLIENT_BUFFERS = 256 << 10;

    private final Patience patience = new Patience(this, this::isInterrupted, () -> get(TIMEOUT));
    private final Backoff backoff = new Backoff();
    private volatile @Nullable Requester requester;
    private volatile @Nullable Download download;
    // Used on the streaming thread.
    /** The offset at which a live stream was last joined. */
    private long joinedAt;

    private boolean rejoined;
    private boolean announced;

    HttpSource() {
        declare(LOCATION);
        RequestProperties.ALL.forEach(this::declare);
        Stream.of(LIVE, TIMEOUT, RETRIES, RECONNECT, MAX_RECONNECTS).forEach(this::declare);
    }

    @Override
    protected void onPropertyChanged(Property<?> property) {
        if (property.equals(LOCATION) && !get(LOCATION).isEmpty()) {
            Address.parse(get(LOCATION));
        }
    }

    @Override
    public boolean isLive() {
        return get(LIVE);
    }

    @Override
    protected void start() {
        if (get(LOCATION).isEmpty()) {
            throw new PipelineException(
                    "it has nothing to read; set location, as in location=https://example.com/film.mp4");
        }
        Requester made = new Requester(this, Address.parse(get(LOCATION)), patience);
        requester = made;
        download = new Download(made);
        setFormat(isLive() && (Boolean) get("do-timestamp") ? Format.TIME : Format.BYTES);
        backoff.reset();
        joinedAt = 0;
        rejoined = false;
        announced = false;
    }

    @Override
    protected void unblock() {
        patience.wake();
    }

    @Override
    protected void stop() {
        try (Requester _ = requester;
                Download _ = download) {
            requester = null;
            download = null;
        }
    }

    @Override
    protected boolean isSeekable() {
        return !isLive() && download instanceof Download current && current.isSeekable();
    }

    @Override
    protected long duration() {
        return !isLive() && download instanceof Download current ? current.length() : -1;
    }

    @Override
    protected @Nullable Buffer read(long offset, int size) {
        while (true) {
            Download current = Objects.requireNonNull(download);
            try {
                ByteBuffer bytes = current.read(offset - joinedAt, size);
                if (bytes != null) {
                    return toBuffer(bytes);
                } else if (current.canResume() || !get(RECONNECT)) {
                    return null;
                }
                recover(current, offset, "the server has ended the stream");
            } catch (IOException e) {
                recover(current, offset, String.valueOf(e.getMessage()));
            }
        }
    }

    private Buffer toBuffer(ByteBuffer bytes) {
        if (!announced && duration() >= 0) {
            announced = true;
            post(new DurationMessage(this));
        }
        backoff.reset();
        Buffer buffer = Buffers.copyOf(this, MemorySegment.ofBuffer(bytes)).set(BufferFlag.DISCONT, rejoined);
        rejoined = false;
        return buffer;
    }

    /** Waits for the next attempt, or throws if there is to be none. */
    private void recover(Download broken, long offset, String cause) {
        Requester server = Objects.requireNonNull(requester);
        int allowed = get(RECONNECT) ? get(MAX_RECONNECTS) : broken.canResume() ? get(RETRIES) : 0;
        if (allowed >= 0 && backoff.attempts() >= allowed) {
            throw server.refusal(cause
                    + (allowed > 0
                            ? " (after " + allowed + " more attempts)"
                            : broken.hasAnswered() && !get(RECONNECT) ? "; set reconnect=true to carry on" : ""));
        }
        if (backoff.attempts() == 0) {
            warn("\"" + server.location() + "\": " + cause + "; trying again");
        }
        if (!broken.canResume()) {
            broken.close();
            download = new Download(server);
            joinedAt = offset;
            rejoined = offset > 0;
        }
        patience.pause(backoff.next());
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        if (query instanceof UriQuery uri && !get(LOCATION).isEmpty()) {
            return uri.answer(
                    requester instanceof Requester current
                            ? current.location()
                            : new Location(Address.parse(get(LOCATION)).shown()));
        } else if (query instanceof SchedulingQuery scheduling) {
            return scheduling.answer(new Scheduling(false, isSeekable(), 1, -1, 1));
        }
        // Unlike a file, nothing is here before it is read.
        return query instanceof BufferingQuery ? Optional.empty() : super.onQuery(pad, query);
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        super.planMemory(plan);
        plan.estimates(CLIENT_BUFFERS, "the HTTP client's buffers");
    }
}
