package dev.millrace.media.internal.decode;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.Event;
import dev.millrace.graph.Bin;
import dev.millrace.graph.Element;
import dev.millrace.graph.GhostSinkPad;
import dev.millrace.graph.GhostSrcPad;
import dev.millrace.graph.PadTemplate;
import dev.millrace.graph.PipelineException;
import dev.millrace.graph.SrcPad;
import dev.millrace.node.Property;
import dev.millrace.registry.Registry;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Recognises its input and plugs the demuxers, parsers and decoders of the registry until each stream is raw:
 * {@code filesrc location=in.mp4 ! decodebin name=d d. ! queue ! videoconvert ! fakesink d. ! queue ! audioconvert !
 * fakesink}. As {@code parsebin} it stops before the decoders.
 *
 * <p>Outputs appear as soon as the header is read, video first. A decoded one has no caps until its first frame, so
 * {@link Pad#queryCaps} tells its kind; in return, an output that stays unlinked is never decoded at all.
 */
public final class DecodeBin extends Bin {
    static final Property<Caps> CAPS = Property.ofCaps(
            "caps",
            Caps.of(Structure.of("video/x-raw"), Structure.of("audio/x-raw")),
            "Streams of these types are given out as they are");
    static final Property<Boolean> EXPOSE_ALL_STREAMS = Property.ofBoolean(
            "expose-all-streams", true, "Also give out the streams that cannot be brought to a type in caps");
    static final Property<Boolean> FORCE_SW_DECODERS =
            Property.ofBoolean("force-sw-decoders", false, "Pass over decoders that need special hardware");
    static final Property<Boolean> USE_BUFFERING =
            Property.ofBoolean("use-buffering", false, "Queue the coded streams, and post how full the queue is");
    /** The most bytes or buffers that a queue can be limited to. */
    static final long LARGEST_COUNT = 0xffffffffL;

    private static final Property<Caps> SINK_CAPS =
            Property.ofCaps("sink-caps", Caps.ANY, "The type of the input; ANY to recognise it");
    private static final List<Property<Long>> QUEUE_LIMITS = List.of(
            limit("max-size-bytes", "Bytes", LARGEST_COUNT),
            limit("max-size-buffers", "Buffers", LARGEST_COUNT),
            limit("max-size-time", "Nanoseconds", Long.MAX_VALUE));

    private final Registry registry;
    private final boolean decodes;
    private final GhostSinkPad sink = addPad(new GhostSinkPad("sink", PadTemplate.sink("sink", Caps.ANY)));
    private final PadTemplate outputs =
            declareTemplate(PadTemplate.src("src_%u", Caps.ANY).withPresence(PadTemplate.Presence.SOMETIMES));
    private final AtomicInteger exposed = new AtomicInteger();

    private DecodeBin(Registry registry, boolean decodes) {
        this.registry = registry;
        this.decodes = decodes;
        declare(SINK_CAPS);
        declare(USE_BUFFERING);
        if (decodes) {
            declare(CAPS);
            declare(EXPOSE_ALL_STREAMS);
            declare(FORCE_SW_DECODERS);
        }
        QUEUE_LIMITS.forEach(this::declare);
    }

    /** A {@code decodebin}. */
    public static DecodeBin decoding(Registry registry) {
        return new DecodeBin(registry, true);
    }

    /** A {@code parsebin}. */
    public static DecodeBin parsing(Registry registry) {
        return new DecodeBin(registry, false);
    }

    private static Property<Long> limit(String name, String unit, long most) {
        return Property.ofLong(name, 0, unit + " of each stream to queue after the demuxer; 0 to choose")
                .withRange(0L, most);
    }

    @Override
    protected void onStart() {
        Element typefind = registry.create("typefind");
        typefind.setName("typefind");
        if (!get(SINK_CAPS).isAny()) {
            typefind.set("force-caps", get(SINK_CAPS));
        }
        Plugger plugger = new Plugger(
                this,
                decodes
                        ? new Choices(registry, get(CAPS), get(EXPOSE_ALL_STREAMS), get(FORCE_SW_DECODERS))
                        : new Choices(registry, Caps.ANY, true, false));
        SrcPad typed = typefind.srcPads().getFirst();
        AtomicBoolean found = new AtomicBoolean();
        typefind.addPropertyListener((_, property, value) -> {
            if (property.name().equals("caps")
                    && value instanceof Caps caps
                    && caps.size() > 0
                    && !found.getAndSet(true)) {
                plugger.start(typed, caps);
            }
        });
        sink.setTarget(add(typefind).sinkPads().getFirst());
        exposed.set(0);
        setPrerolling(true);
    }

    @Override
    protected void onStop() {
        sink.setTarget(null);
        srcPads().forEach(this::removePad);
        children().forEach(this::remove);
    }

    /** Whether the properties ask for a queue, which a stream that is alone would otherwise not get. */
    boolean queuesEveryStream() {
        return get(USE_BUFFERING) || QUEUE_LIMITS.stream().anyMatch(limit -> get(limit) > 0);
    }

    /** A running queue for the streams of one demuxer. */
    Element addQueue() {
        Element queue = registry.create("multiqueue");
        if (get(USE_BUFFERING)) {
            queue.set("use-buffering", true);
            queue.set("max-size-buffers", 0);
        }
        for (Property<Long> limit : QUEUE_LIMITS) {
            if (get(limit) > 0) {
                queue.set(limit.name(), get(limit));
            }
        }
        add(queue).syncStateWithParent();
        return queue;
    }

    /** Adds an output; {@code known} are its caps if they are settled. */
    void expose(SrcPad target, Optional<Caps> known) {
        GhostSrcPad ghost = new GhostSrcPad(outputs.padName(exposed.getAndIncrement()), outputs);
        ghost.setTarget(target);
        addPad(ghost, known.stream().map(CapsEvent::new).toArray(Event[]::new));
    }

    /** Every stream has been given out or passed over. */
    void complete(List<Caps> skipped) {
        if (exposed.get() == 0) {
            fail(new PipelineException(Skipped.nothingLeft(sink.describeOrigin(), skipped)));
            return;
        }
        skipped.stream()
                .filter(Skipped::isWorthAWarning)
                .forEach(caps -> warn(Skipped.warning(sink.describeOrigin(), caps)));
        noMorePads();
        setPrerolling(false);
    }

    void failToPlug(RuntimeException failure) {
        fail(failure);
    }
}
