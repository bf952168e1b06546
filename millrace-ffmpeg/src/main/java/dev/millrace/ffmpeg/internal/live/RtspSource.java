package dev.millrace.ffmpeg.internal.live;

import dev.millrace.base.ClockGate;
import dev.millrace.caps.Caps;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.LatencyEvent;
import dev.millrace.event.QosEvent;
import dev.millrace.event.ReconfigureEvent;
import dev.millrace.event.StreamStartEvent;
import dev.millrace.ffmpeg.internal.av.Av;
import dev.millrace.ffmpeg.internal.stream.PacketSizes;
import dev.millrace.ffmpeg.internal.stream.StreamCaps;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PadTemplate;
import dev.millrace.graph.PipelineException;
import dev.millrace.graph.SrcPad;
import dev.millrace.graph.StreamTask;
import dev.millrace.node.Property;
import dev.millrace.query.CapsQuery;
import dev.millrace.query.DurationQuery;
import dev.millrace.query.Latency;
import dev.millrace.query.LatencyQuery;
import dev.millrace.query.Location;
import dev.millrace.query.Query;
import dev.millrace.query.Seeking;
import dev.millrace.query.SeekingQuery;
import dev.millrace.query.UriQuery;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.wait.FlushingException;
import dev.millrace.wait.Scope;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.jspecify.annotations.Nullable;

/**
 * Reads a camera or another RTSP server. Each stream gets a pad, video first, and comes already taken out of RTP.
 *
 * <pre>rtspsrc location=rtsp://camera.example/main latency=200 reconnect=true ! decodebin ! videoconvert ! fakesink</pre>
 *
 * <p>One thread receives, and each pad has another that pushes. Pads outlive a session, so that a reconnection shows
 * downstream only as a discontinuity.
 */
final class RtspSource extends Element {
    private static final long FIRST_PAUSE = 100 * ClockTime.MILLISECOND;
    private static final long LONGEST_PAUSE = 5 * ClockTime.SECOND;
    private static final long VIDEO_BYTES_A_SECOND = 2 << 20;
    private static final long SOUND_BYTES_A_SECOND = 256 << 10;
    /** With less than this, every burst from the network would count as late. */
    private static final long LEAST_DROP_AGE = 200 * ClockTime.MILLISECOND;

    private final PadTemplate outputs =
            declareTemplate(PadTemplate.src("stream_%u", Caps.ANY).withPresence(PadTemplate.Presence.SOMETIMES));
    private final WaitReason forServer = new WaitReason(WaitReason.Kind.EXTERNAL, this, "the RTSP server");
    private final Dialer dialer = new Dialer(forServer, this::isStopping);
    private final ClockGate gate = new ClockGate(this);
    private final StreamTask receiver = newTask(this::receive);
    private final List<Feed> feeds = new CopyOnWriteArrayList<>();
    private final List<StreamTask> senders = new CopyOnWriteArrayList<>();
    private volatile boolean stopping;
    private volatile boolean finishing;
    private volatile long duration = ClockTime.NONE;
    private volatile @Nullable RtspAddress redirection;
    // Used on the receiving thread.
    private int attempts;

    RtspSource() {
        RtspSettings.ALL.forEach(this::declare);
    }

    @Override
    protected void onPropertyChanged(Property<?> property) {
        RtspSettings.check(this);
    }

    @Override
    public boolean isLive() {
        return true;
    }

    private boolean isStopping() {
        return stopping || finishing;
    }

    @Override
    protected void onOpen() {
        Av.preload();
    }

    @Override
    protected void onStart() {
        RtspSettings.address(this).revealed();
        stopping = false;
        finishing = false;
        attempts = 0;
        duration = ClockTime.NONE;
        redirection = null;
        gate.setFlushing(false);
    }

    @Override
    protected void onStarted() {
        receiver.start();
    }

    @Override
    protected void onPlay() {
        gate.open();
    }

    @Override
    protected void onPause() {
        gate.close();
    }

    @Override
    protected void onFinishRequested() {
        finishing = true;
        gate.setFlushing(true);
        dialer.wake();
    }

    @Override
    protected void onUnblock() {
        stopping = true;
        gate.setFlushing(true);
        dialer.wake();
        feeds.forEach(feed -> feed.lane.stop());
    }

    @Override
    protected void onStop() {
        feeds.forEach(feed -> feed.lane.stop());
        senders.forEach(StreamTask::dispose);
        senders.clear();
        feeds.clear();
        srcPads().forEach(this::removePad);
    }

    /** The whole life of the receiving thread. */
    private FlowResult receive() {
        FlowResult result = FlowResult.EOS;
        try {
            result = runSessions();
        } catch (FlushingException e) {
            if (stopping || !finishing) {
                throw e;
            }
        } catch (RtspFailure e) {
            PipelineException failure =
                    new PipelineException("cannot read " + RtspSettings.address(this) + ": " + e.getMessage()
                            + (attempts > 0
                                    ? " (after " + attempts + " more attempts)"
                                    : feeds.isEmpty() || get(RtspSettings.RECONNECT)
                                            ? ""
                                            : "; set reconnect=true to carry on"));
            if (feeds.isEmpty()) {
                throw failure;
            }
            failAtEnd(failure);
        }
        if (feeds.isEmpty()) {
            throw new PipelineException(
                    "it was told to finish before " + RtspSettings.address(this) + " had sent anything");
        } else if (result == FlowResult.EOS) {
            feeds.forEach(feed -> feed.lane.put(new EosEvent()));
        }
        return result;
    }

    private FlowResult runSessions() throws RtspFailure {
        Set<Transport> allowed = RtspSettings.transports(this);
        Set<Transport> transports = allowed;
        while (true) {
            gate.awaitOpen();
            RtspSession.Settings settings = RtspSettings.session(this, transports);
            RtspAddress address = RtspSettings.address(this);
            try (Reception reception = new Reception(
                    dialer.dial(stopped -> RtspSession.open(address, settings, stopped, to -> redirection = to)),
                    this)) {
                return runSession(reception);
            } catch (RtspFailure e) {
                dialer.await(0, () -> true);
                if (e.kind == RtspFailure.Kind.NO_PACKETS
                        && transports.size() > 1
                        && transports.contains(Transport.TCP)) {
                    warn("no packet has come from " + address
                            + " over UDP, so it tries TCP; set protocols=tcp to start there");
                    transports = EnumSet.of(Transport.TCP);
                } else {
                    backOff(e, address);
                }
            }
        }
    }

    /** Waits for the next attempt, or throws if there is to be none. */
    private void backOff(RtspFailure failure, RtspAddress address) throws RtspFailure {
        int most = get(RtspSettings.MAX_RECONNECTS);
        if (!get(RtspSettings.RECONNECT)
                || (most >= 0 && attempts >= most)
                || failure.kind == RtspFailure.Kind.LASTING
                || (failure.kind == RtspFailure.Kind.NOT_FOUND && feeds.isEmpty())) {
            throw failure;
        } else if (attempts == 0) {
            warn(address + ": " + failure.getMessage() + "; trying again");
        }
        dialer.await(Math.min(LONGEST_PAUSE, FIRST_PAUSE << Math.min(attempts++, 16)), () -> false);
    }

    private FlowResult runSession(Reception reception) throws RtspFailure {
        RtspSession session = reception.session;
        AVPacket packet = read(session);
        if (packet == null) {
            throw new RtspFailure(RtspFailure.Kind.PASSING, "the server has ended the stream before its first packet");
        }
        duration = session.duration();
        connect(reception);
        boolean missed = false;
        for (; packet != null; packet = read(session)) {
            if (!gate.isOpen() && duration == ClockTime.NONE) {
                // A camera is read on while paused, which keeps the session alive.
                missed = true;
                continue;
            } else if (!gate.isOpen()) {
                session.setPaused(true);
                gate.awaitOpen();
                session.setPaused(false);
                reception.resume(false);
            } else if (missed) {
                missed = false;
                reception.resume(true);
            }
            if (reception.accept(packet)) {
                attempts = 0;
            }
            FlowResult result = review();
            if (result != FlowResult.OK && result != FlowResult.FLUSHING) {
                return result;
            }
        }
        reception.send();
        if (get(RtspSettings.RECONNECT) && duration == ClockTime.NONE) {
            throw new RtspFailure(RtspFailure.Kind.PASSING, "the server has ended the stream");
        }
        return FlowResult.EOS;
    }

    private @Nullable AVPacket read(RtspSession session) throws RtspFailure {
        if (isStopping()) {
            throw new FlushingException(this + " is stopping");
        }
        try (Scope _ = Wait.during(forServer)) {
            return session.read();
        }
    }

    /** Drops what has waited for too long, and tells whether downstream wants more. */
    private FlowResult review() {
        FlowResult result = FlowResult.NOT_LINKED;
        for (Feed feed : feeds) {
            if (get(RtspSettings.DROP_ON_LATENCY)) {
                long age = Math.max(LEAST_DROP_AGE, RtspSettings.latency(this) + LEAST_DROP_AGE / 2);
                IntStream.range(0, feed.lane.dropBefore(runningTime() - age)).forEach(_ -> countDrop());
            }
            result = result.combine(feed.lane.result());
        }
        return result;
    }

    /** Gives each stream of a session a pad: a new one the first time, and later the one that had its codec. */
    private void connect(Reception reception) throws RtspFailure {
        List<Feed.Description> streams = reception.session.streams().stream()
                .flatMap(stream -> Feed.Description.of(stream).stream())
                .sorted(Comparator.comparing(stream -> !stream.isVisual()))
                .collect(Collectors.toCollection(ArrayList::new));
        if (streams.isEmpty()) {
            throw new RtspFailure(RtspFailure.Kind.LASTING, "it has no video or sound in a format that FFmpeg knows");
        } else if (feeds.isEmpty()) {
            streams.forEach(this::expose);
            noMorePads();
        }
        for (Feed feed : feeds) {
            Feed.Description old = feed.description();
            Optional<Feed.Description> same = streams.stream()
                    .filter(stream -> stream.codec() == old.codec())
                    .findFirst();
            if (same.isPresent()) {
                streams.remove(same.get());
                reception.add(feed, same.get());
            } else if (feed.lane.pad.isLinked()) {
                throw new RtspFailure(
                        RtspFailure.Kind.LASTING,
                        "it no longer has its " + StreamCaps.label(old.caps()) + " stream; start the pipeline again");
            }
        }
    }

    private void expose(Feed.Description stream) {
        SrcPad pad = new SrcPad(outputs.padName(feeds.size()), outputs);
        long seconds = 2 + Math.min(60, RtspSettings.latency(this) / ClockTime.SECOND);
        Lane lane = new Lane(pad, seconds * (stream.isVisual() ? VIDEO_BYTES_A_SECOND : SOUND_BYTES_A_SECOND));
        Feed feed = new Feed(stream, Payload.label(stream.caps(), this), lane);
        feeds.add(feed);
        if (stopping) {
            lane.stop();
        }
        addPad(pad, new StreamStartEvent(path() + "/" + pad.name()), feed.capsEvent());
        StreamTask sender = newTask(lane::step);
        senders.add(sender);
        sender.start();
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) {
        return event instanceof ReconfigureEvent || event instanceof LatencyEvent || event instanceof QosEvent;
    }

    @Override
    public <R> Optional<R> query(Query<R> query) {
        if (query instanceof UriQuery && !get(RtspSettings.LOCATION).isEmpty()) {
            @SuppressWarnings("unchecked") // A UriQuery's answer is a Location.
            R answer = (R) location();
            return Optional.of(answer);
        }
        return super.query(query);
    }

    private Location location() {
        return new Location(
                RtspSettings.address(this).shown(),
                Optional.ofNullable(redirection).map(RtspAddress::shown),
                false);
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        return switch (query) {
            case CapsQuery q -> q.answer(pad.caps().orElse(Caps.ANY));
            case LatencyQuery q -> q.answer(new Latency(true, RtspSettings.latency(this), ClockTime.NONE));
            case UriQuery q -> q.answer(location());
            case SeekingQuery q -> q.answer(new Seeking(false, -1, -1));
            case DurationQuery q when q.format() == Format.TIME && duration != ClockTime.NONE -> q.answer(duration);
            default -> super.onQuery(pad, query);
        };
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        for (Feed feed : feeds) {
            plan.producesAbout(
                    feed.lane.pad, 3, PacketSizes.largest(feed.description().caps()), "packets");
            plan.uses(1, feed.lane.capacity, "packets that wait for downstream");
        }
        plan.estimates(16 << 20, "FFmpeg's RTSP client and its analysis");
    }
}
