package dev.millrace.graph;

import dev.millrace.caps.Caps;
import dev.millrace.event.Direction;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.internal.ledger.Line;
import dev.millrace.memory.Account;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferList;
import dev.millrace.message.EosMessage;
import dev.millrace.message.ErrorMessage;
import dev.millrace.message.Message;
import dev.millrace.message.StateChangedMessage;
import dev.millrace.message.WarningMessage;
import dev.millrace.node.Node;
import dev.millrace.node.State;
import dev.millrace.query.Context;
import dev.millrace.query.Query;
import dev.millrace.time.Clock;
import dev.millrace.wait.Scope;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One stage of a pipeline. Most elements extend a class of {@code dev.millrace.base} rather than this one.
 *
 * <p>Public methods are thread-safe. Hooks that carry data ({@link #onBuffer}, and {@link #onEvent} and
 * {@link #onQuery} for what is serialised) run on a streaming thread, one at a time for each pad; other events and
 * queries come on any thread. State hooks run one at a time on the thread that changes the state. Whatever a hook
 * throws becomes an error on the bus.
 */
public abstract class Element extends Node {
    final Lifecycle lifecycle = new Lifecycle(this);
    final PadSet pads = new PadSet(this);
    final Contexts contexts = new Contexts();
    final LongAdder drops = new LongAdder();
    volatile boolean transparent;
    volatile boolean prerolling;
    volatile boolean ended;
    volatile @Nullable Meter meter;
    private volatile @Nullable Bin parent;
    private volatile @Nullable String name;
    private volatile String typeName = getClass().isAnonymousClass()
            ? "element"
            : getClass().getSimpleName().toLowerCase(Locale.ROOT);
    private final AtomicReference<@Nullable Account> account = new AtomicReference<>();

    /**
     * An element in the NULL state. A subclass adds its always pads and declares its properties as it is constructed.
     */
    protected Element() {}

    // Identity

    /** The given name, or the type's name with a number once the element is in a bin. */
    @Override
    public final String name() {
        return Objects.requireNonNullElse(name, typeName);
    }

    /** Names the element, before it is added to a bin. */
    public final void setName(String name) {
        if (parent != null || name.isEmpty()) {
            throw new IllegalArgumentException(
                    "an element takes a name that is not empty, before it is added to a bin");
        }
        this.name = name;
    }

    /** The name under which its type is registered, or else its class's in lower case. */
    public final String typeName() {
        return typeName;
    }

    /** Gives the type the name that messages, graphs and default names show. Factories do; others need not. */
    public final void setTypeName(String typeName) {
        this.typeName = typeName;
    }

    @Override
    public final Optional<Bin> parent() {
        return Optional.ofNullable(parent);
    }

    /** The pipeline at the top of its bins. */
    public final Optional<Pipeline> pipeline() {
        return root() instanceof Pipeline top ? Optional.of(top) : Optional.empty();
    }

    /** Whether streams end here. A bin ends when all its sinks have posted {@link EosMessage}. */
    public boolean isSink() {
        return !pads.templates.isEmpty() && pads.templates.stream().noneMatch(PadTemplate::isSource);
    }

    /** Whether it gives data only while the pipeline plays, so that the pipeline cannot preroll. */
    public boolean isLive() {
        return false;
    }

    // Pads

    /** The sorts of pad that it has or can have. */
    public final List<PadTemplate> padTemplates() {
        return List.copyOf(pads.templates);
    }

    /** The inputs that it has now, in the order of their making; an unmodifiable snapshot. */
    public final List<SinkPad> sinkPads() {
        return pads.sinks;
    }

    /** The outputs that it has now, in the order of their making; an unmodifiable snapshot. */
    public final List<SrcPad> srcPads() {
        return pads.sources;
    }

    /** The input or output of that name, if it exists now. */
    public final Optional<Pad> findPad(String name) {
        return pads.find(name);
    }

    /** Makes a pad from a request template, given the template's name or the pad's. */
    public final Pad requestPad(String name) {
        return pads.request(name);
    }

    /** Unlinks and removes a pad that was requested. */
    public final void releasePad(Pad pad) {
        if (pad.template().presence() != PadTemplate.Presence.REQUEST) {
            throw new IllegalArgumentException(pad + " was not requested, so it cannot be released");
        }
        pads.remove(pad);
    }

    /** Hears of new pads, often on a streaming thread and before any data crosses them. */
    public final Scope addPadListener(Consumer<Pad> listener) {
        pads.addedListeners.add(listener);
        return () -> pads.addedListeners.remove(listener);
    }

    /** Hears that all sometimes pads of the current stream have been added. */
    public final Scope addNoMorePadsListener(Runnable listener) {
        pads.completeListeners.add(listener);
        return () -> pads.completeListeners.remove(listener);
    }

    /**
     * Links a free output to a suitable input of {@code next} and returns {@code next}. Pads are requested as needed,
     * and a sometimes pad is linked when it appears.
     *
     * @throws PipelineException saying why they do not fit
     */
    public final Element link(Element next) {
        return link(null, next, null);
    }

    /** Like {@link #link(Element)}, with the name of either pad, or null for any. */
    public final Element link(@Nullable String output, Element next, @Nullable String input) {
        new Linker(this, output, next, input).link();
        return next;
    }

    /** Adds the input {@code sink}. */
    protected final SinkPad addSinkPad(Caps caps) {
        return addPad(new SinkPad("sink", PadTemplate.sink("sink", caps)));
    }

    /** Adds the output {@code src}. */
    protected final SrcPad addSrcPad(Caps caps) {
        return addPad(new SrcPad("src", PadTemplate.src("src", caps)));
    }

    /** Adds a pad, with sticky events such as its caps in place before listeners link it. */
    protected final <P extends Pad> P addPad(P pad, Event... stickyEvents) {
        pads.add(pad, List.of(stickyEvents));
        return pad;
    }

    /** Unlinks and removes a pad. */
    protected final void removePad(Pad pad) {
        pads.remove(pad);
    }

    /** Declares sometimes or request pads, during construction. */
    protected final PadTemplate declareTemplate(PadTemplate template) {
        pads.declare(template);
        return template;
    }

    /** Says that all sometimes pads have been added. */
    protected final void noMorePads() {
        pads.completeListeners.forEach(Runnable::run);
    }

    /** Makes, without adding it, the pad for a request. */
    protected Pad createPad(PadTemplate template, String name) {
        return template.isSource() ? new SrcPad(name, template) : new SinkPad(name, template);
    }

    /** A pad has been unlinked and deactivated. Wake any thread that waits in it, and drop its data. */
    protected void onPadRemoved(Pad pad) {}

    /**
     * Declares that the element leaves the format alone, so that caps events, caps queries and allocation queries go
     * through it, and a requested output starts with the input's sticky events.
     */
    protected final void setTransparent() {
        transparent = true;
    }

    /** The pads to which events and queries from {@code pad} go on: by default all those of the other direction. */
    protected List<? extends Pad> linkedPads(Pad pad) {
        return pad instanceof SinkPad ? srcPads() : sinkPads();
    }

    /**
     * What {@code caps} on the pad {@code from} could be on the other side, the preferred first; empty if the two sides
     * have nothing to do with each other. Caps queries and negotiation errors rest on this.
     */
    protected Optional<Caps> translateCaps(Pad from, Caps caps) {
        return transparent ? Optional.of(caps) : Optional.empty();
    }

    // Data

    /** Takes ownership of a buffer: it must be pushed, kept or closed, also when this throws. */
    protected FlowResult onBuffer(SinkPad pad, Buffer buffer) throws Exception {
        buffer.close();
        throw new PipelineException("it takes no buffers: " + getClass().getName() + " must override onBuffer");
    }

    /** Takes ownership of a list; by default its buffers go to {@link #onBuffer} one by one. */
    protected FlowResult onBufferList(SinkPad pad, BufferList list) throws Exception {
        return SinkPad.oneByOne(list, buffer -> onBuffer(pad, buffer));
    }

    /** Handles an event from either side, and says whether it was taken; by default it goes on. */
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        return Routing.forward(this, pad, event);
    }

    /** Gives {@link Query#answer}, or empty; by default the query goes on, and several answers are combined. */
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        return Routing.answer(this, pad, query);
    }

    /** Upstream offers to be {@linkplain SinkPad#pull pulled} from; return true to drive the stream from here. */
    protected boolean onPullOffered(SinkPad pad) {
        return false;
    }

    /** Serves a {@link SinkPad#pull} after {@link SrcPad#offerPull} was taken. */
    protected @Nullable Buffer onPull(SrcPad pad, long offset, int size) throws Exception {
        throw new PipelineException("it cannot be pulled from");
    }

    /** A streaming thread for this element, not yet started. */
    protected final StreamTask newTask(StreamTask.Step step) {
        StreamTask task = new StreamTask(this, step);
        lifecycle.tasks.add(task);
        return task;
    }

    /** Asks the element as a whole. */
    public <R> Optional<R> query(Query<R> query) {
        List<? extends Pad> own = query.direction() == Direction.DOWNSTREAM ? sinkPads() : srcPads();
        return own.isEmpty()
                ? Routing.askPeers(query.direction() == Direction.DOWNSTREAM ? srcPads() : sinkPads(), query)
                : own.getFirst().query(query);
    }

    /** Hands an event to the element as a whole; false if it was refused. An end of stream asks sources to finish. */
    public boolean send(Event event) {
        if (event instanceof EosEvent && sinkPads().isEmpty()) {
            onFinishRequested();
            return true;
        }
        boolean upstream = event.direction() == Direction.UPSTREAM;
        List<? extends Pad> entries = upstream ? srcPads() : sinkPads();
        if (!entries.isEmpty()) {
            return entries.getFirst().send(event);
        }
        boolean any = false;
        for (Pad exit : upstream ? sinkPads() : srcPads()) {
            any |= exit.push(event);
        }
        return any;
    }

    // States

    /** The state that it has reached. */
    public State state() {
        return lifecycle.state;
    }

    /**
     * Goes to a state, through those in between. Going below PAUSED waits for the element's threads to end.
     *
     * @throws PipelineException if an element cannot start; the error is on the bus too
     */
    public StateChange setState(State target) {
        lifecycle.changeTo(target);
        return StateChange.SUCCESS;
    }

    /** Brings an element that was added to a running bin to the bin's state. Streaming threads may call it. */
    public final void syncStateWithParent() {
        parent().ifPresent(bin -> lifecycle.follow(bin.lifecycle));
    }

    /** NULL to READY: open devices. */
    protected void onOpen() throws Exception {}

    /** READY to PAUSED, before pads are active: open files and reset. If it throws, {@link #onStop} is not called. */
    protected void onStart() throws Exception {}

    /** READY to PAUSED, after the pads of all elements that start together are active: start tasks. */
    protected void onStarted() throws Exception {}

    /** PAUSED to PLAYING. The clock and the base time are set. */
    protected void onPlay() throws Exception {}

    /** PLAYING to PAUSED. */
    protected void onPause() throws Exception {}

    /**
     * PAUSED to READY, first: pads are flushing now; wake every thread that waits here. Must not block. It is called
     * again, on that thread, after a flush-stop that was being handled meanwhile and may have undone it.
     */
    protected void onUnblock() {}

    /** PAUSED to READY, last: no thread is left in the element; release all buffers and files. */
    protected void onStop() throws Exception {}

    /** READY to NULL. */
    protected void onClose() throws Exception {}

    /** The application wants the stream to end now. An element that drives a stream sends its end soon. Any thread. */
    protected void onFinishRequested() {}

    /** Some element has failed; release application threads that wait here. Any thread. */
    protected void onPipelineFailed(PipelineException failure) {}

    /** The first error of the current run. */
    protected final Optional<PipelineException> pipelineFailure() {
        return root() instanceof Pipeline top ? top.failure() : Optional.empty();
    }

    /** While any element is prerolling, a pipeline that is not live does not finish pausing, nor play. */
    protected final void setPrerolling(boolean prerolling) {
        if (this.prerolling != prerolling) {
            this.prerolling = prerolling;
            pipeline().ifPresent(top -> top.playback.prerollChanged(prerolling));
        }
    }

    /** For a sink after a flush: the pipeline pauses and plays again once prerolled, if asked from running time 0. */
    protected final void requestReplay(boolean resetTime) {
        pipeline().ifPresent(top -> top.playback.requestReplay(resetTime));
    }

    // Time

    /** A clock that the pipeline may choose. */
    protected Optional<Clock> provideClock() {
        return Optional.empty();
    }

    /** The pipeline's clock, once it has played. */
    public final Optional<Clock> clock() {
        return root() instanceof Pipeline top ? Optional.ofNullable(top.timeline.clock) : Optional.empty();
    }

    /** The clock's time at running time zero. */
    public final long baseTime() {
        return root() instanceof Pipeline top ? top.timeline.baseTime : 0;
    }

    /** How long the pipeline has played since it started or was flushed. */
    public final long runningTime() {
        return root() instanceof Pipeline top ? top.timeline.runningTime() : 0;
    }

    // Messages and contexts

    /** Posts a message through the bins to the bus. Synchronous handlers run inside this call: hold no lock. */
    public void post(Message message) {
        if (message instanceof EosMessage && equals(message.source())) {
            ended = true;
        }
        Bin bin = parent;
        if (bin != null) {
            bin.onMessage(message);
        }
    }

    /** Posts an error, for a failure outside any hook. */
    protected final void fail(Throwable failure) {
        post(new ErrorMessage(this, PipelineException.describe(failure), Optional.of(failure)));
    }

    /**
     * Lets the data that is on its way reach the sinks and the files be finished, and then fails the pipeline with this
     * error in place of its end. It also goes before any error that comes sooner, as the likely cause of that.
     */
    protected final void failAtEnd(Throwable failure) {
        ErrorMessage error = new ErrorMessage(this, PipelineException.describe(failure), Optional.of(failure));
        if (root() instanceof Pipeline top) {
            top.errorAtEnd.compareAndSet(null, error);
        } else {
            post(error);
        }
    }

    /** Posts a warning. */
    protected final void warn(String text) {
        post(new WarningMessage(this, text));
    }

    /** The context of a type that the element knows. */
    public final Optional<Context> context(String type) {
        return contexts.get(type);
    }

    /** Gives the element a context; a bin also gives it to all its children, present and future. */
    public void setContext(Context context) {
        contexts.put(context);
    }

    /** Finds a context: its own, downstream's, upstream's, the bins' or the application's, or else a new one. */
    protected final Context needContext(String type, Supplier<Context> maker) {
        return Contexts.find(this, type, maker);
    }

    // Memory

    /** The account to charge this element's allocations to. */
    public final Account account() {
        Account known = account.get();
        if (known == null) {
            Bin bin = parent;
            Account made = bin == null ? Account.root(name()) : bin.account().child(name());
            Line.of(made).setFlushingCondition(() -> lifecycle.streaming && pads.areFlushing());
            account.compareAndSet(null, made);
            return account();
        }
        return known;
    }

    /** Declares the buffers that the element makes and holds. Called on any thread; must not block. */
    protected void planMemory(MemoryPlanner plan) {}

    /** The part of the memory budget that queues share. */
    public final Slack slack() {
        return root() instanceof Pipeline top ? top.budget.slack() : Slack.UNLIMITED;
    }

    /** Whether the pipeline runs only to be planned, so that nothing may be written, sent or shown. */
    protected final boolean isDryRun() {
        return root() instanceof Pipeline top && top.dryRun;
    }

    /** Counts a dropped buffer for the statistics. */
    protected final void countDrop() {
        drops.increment();
    }

    final Element root() {
        Bin bin = parent;
        return bin == null ? this : bin.root();
    }

    /** This element and all inside it. */
    List<Element> family() {
        return List.of(this);
    }

    final boolean hasOwnName() {
        return name != null;
    }

    final void setParent(@Nullable Bin bin) {
        parent = bin;
        family().forEach(member -> member.account.set(null));
    }

    final void clearEnded() {
        for (Element up = this; up != null; up = up.parent) {
            up.ended = false;
        }
    }

    final void capsChanged(SinkPad pad, Caps caps) {
        pipeline().ifPresent(top -> top.negotiated(pad, caps));
    }

    final ThreadFactory threadFactory() {
        return root() instanceof Pipeline top
                ? top.threads
                : Thread.ofPlatform().daemon().factory();
    }

    void stateChanged(State previous, State current) {
        post(new StateChangedMessage(this, previous, current));
    }
}
