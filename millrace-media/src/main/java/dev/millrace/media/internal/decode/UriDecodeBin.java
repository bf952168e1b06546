package dev.millrace.media.internal.decode;

import dev.millrace.caps.Caps;
import dev.millrace.event.Event;
import dev.millrace.graph.Bin;
import dev.millrace.graph.Element;
import dev.millrace.graph.GhostSrcPad;
import dev.millrace.graph.PadTemplate;
import dev.millrace.graph.PipelineException;
import dev.millrace.graph.SrcPad;
import dev.millrace.node.Property;
import dev.millrace.registry.Registry;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * A source chosen by the scheme of an address, with a {@link DecodeBin} on each of its outputs: {@code uridecodebin
 * uri=file:///music/song.mp3 ! audioconvert ! fakesink}. The source is the child {@code source}, there as soon as the
 * address is set, so {@code source::blocksize=65536} reaches it.
 */
public final class UriDecodeBin extends Bin {
    private static final Property<String> ADDRESS =
            Property.ofString("uri", "", "The address to read, such as file:///videos/in.mp4");
    private static final List<Property<?>> HANDED_ON =
            List.of(DecodeBin.CAPS, DecodeBin.EXPOSE_ALL_STREAMS, DecodeBin.FORCE_SW_DECODERS, DecodeBin.USE_BUFFERING);
    private static final Property<Long> BUFFER_SIZE = Property.ofLong(
                    "buffer-size", -1, "Bytes of each stream to queue; -1 to choose")
            .withRange(-1L, DecodeBin.LARGEST_COUNT);
    private static final Property<Long> BUFFER_DURATION = Property.ofLong(
                    "buffer-duration", -1, "Nanoseconds of each stream to queue; -1 to choose")
            .withRange(-1L, Long.MAX_VALUE);

    private final Registry registry;
    private final PadTemplate outputs =
            declareTemplate(PadTemplate.src("src_%u", Caps.ANY).withPresence(PadTemplate.Presence.SOMETIMES));
    private final AtomicInteger exposed = new AtomicInteger();

    /** The source and the decoders that have yet to add all their pads. */
    private final Set<Element> unsettled = ConcurrentHashMap.newKeySet();

    private final AtomicBoolean complete = new AtomicBoolean();
    private final AtomicReference<@Nullable Element> nextSource = new AtomicReference<>();
    private volatile boolean running;

    public UriDecodeBin(Registry registry) {
        this.registry = registry;
        declare(ADDRESS);
        declare(BUFFER_SIZE);
        declare(BUFFER_DURATION);
        HANDED_ON.forEach(this::declare);
    }

    /** An address that is set while it runs counts from the next start. */
    @Override
    protected void onPropertyChanged(Property<?> property) {
        if (property.equals(ADDRESS)) {
            nextSource.set(registry.createSource(Addresses.parse(get(ADDRESS))));
            if (!running) {
                replaceSource();
            }
        }
    }

    private void replaceSource() {
        if (nextSource.getAndSet(null) instanceof Element source) {
            findElement("source").ifPresent(this::remove);
            source.setName("source");
            source.addPadListener(pad -> {
                if (running && pad instanceof SrcPad output) {
                    decode(output).syncStateWithParent();
                }
            });
            source.addNoMorePadsListener(() -> settle(source));
            add(source);
        }
    }

    @Override
    protected void onStart() {
        replaceSource();
        Element source = findElement("source")
                .orElseThrow(() ->
                        new PipelineException("it has nothing to read; set uri, as in uri=file:///videos/in.mp4"));
        running = true;
        exposed.set(0);
        complete.set(false);
        if (source.padTemplates().stream()
                .anyMatch(template -> template.presence() == PadTemplate.Presence.SOMETIMES)) {
            unsettled.add(source);
        }
        source.srcPads().forEach(this::decode);
        setPrerolling(true);
    }

    private Element decode(SrcPad pad) {
        DecodeBin decoder = DecodeBin.decoding(registry);
        HANDED_ON.forEach(property -> decoder.set(property.name(), get(property)));
        decoder.set("max-size-bytes", Math.max(0, get(BUFFER_SIZE)));
        decoder.set("max-size-time", Math.max(0, get(BUFFER_DURATION)));
        decoder.addPadListener(added -> {
            if (added instanceof SrcPad output) {
                GhostSrcPad ghost = new GhostSrcPad(outputs.padName(exposed.getAndIncrement()), outputs);
                ghost.setTarget(output);
                addPad(ghost, output.stickyEvents().toArray(new Event[0]));
            }
        });
        decoder.addNoMorePadsListener(() -> settle(decoder));
        unsettled.add(decoder);
        pad.link(add(decoder).sinkPads().getFirst());
        return decoder;
    }

    private void settle(Element child) {
        if (unsettled.remove(child) && unsettled.isEmpty() && !complete.getAndSet(true)) {
            noMorePads();
            setPrerolling(false);
        }
    }

    @Override
    protected void onStop() {
        running = false;
        unsettled.clear();
        srcPads().forEach(this::removePad);
        children().stream().filter(DecodeBin.class::isInstance).forEach(this::remove);
    }
}
