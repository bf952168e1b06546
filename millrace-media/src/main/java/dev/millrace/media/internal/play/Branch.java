package dev.millrace.media.internal.play;

import dev.millrace.Millrace;
import dev.millrace.base.Sink;
import dev.millrace.graph.Bin;
import dev.millrace.graph.Element;
import dev.millrace.graph.GhostSinkPad;
import dev.millrace.node.Property;
import dev.millrace.registry.Registry;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The way from a decoded stream to its sink: a queue, the user's filter, and the converters that they need. */
final class Branch extends Bin {
    private final Registry registry;
    private final boolean converts;
    private final List<Element> chain = new ArrayList<>();
    private @Nullable Element volume;

    /** The properties of the sinks that the playbin has taken over. */
    private final Set<String> overridden = ConcurrentHashMap.newKeySet();

    private Branch(Registry registry, boolean converts) {
        this.registry = registry;
        this.converts = converts;
    }

    /** A property whose value is an element, or a launch line that describes one; empty text for none. */
    static Property<Object> elementProperty(String name, String description) {
        return Property.of(name, Object.class, "", description + ": an element or a launch line", text -> text);
    }

    /** Refuses a value of such a property that could not be used. */
    static void check(Object value) {
        Element element = toElement(value);
        if (element != null
                && (element.parent().isPresent() || element.sinkPads().isEmpty())) {
            throw new IllegalArgumentException("it takes an element that has an input and is in no bin yet");
        }
    }

    private static @Nullable Element toElement(Object value) {
        if (value instanceof Element element) {
            return element;
        }
        return value.toString().isBlank() ? null : Millrace.parseBin(value.toString());
    }

    static Branch forVideo(Registry registry, boolean converts, Object filter, Object sink, Consumer<String> warnings) {
        Branch branch = new Branch(registry, converts);
        branch.append("queue").set("max-size-buffers", 3);
        branch.chain.getLast().set("max-size-bytes", 0);
        if (toElement(filter) instanceof Element given) {
            branch.appendConverters("videoconvert");
            branch.chain.add(given);
        }
        branch.appendConverters("videoconvertscale");
        if (toElement(sink) instanceof Element given) {
            branch.chain.add(given);
        } else {
            // Phones record sideways and say so in a tag.
            branch.append("videoflip").set("video-direction", "auto");
            branch.appendDefaultSink("video", warnings);
        }
        return branch.assemble();
    }

    static Branch forAudio(Registry registry, boolean converts, Object filter, Object sink, Consumer<String> warnings) {
        Branch branch = new Branch(registry, converts);
        branch.append("queue");
        if (toElement(filter) instanceof Element given) {
            branch.appendConverters("audioconvert", "audioresample");
            branch.chain.add(given);
        }
        branch.appendConverters("audioconvert");
        branch.volume = branch.append("volume");
        branch.appendConverters("audioresample", "audioconvert");
        if (toElement(sink) instanceof Element given) {
            branch.chain.add(given);
        } else {
            branch.appendDefaultSink("audio", warnings);
        }
        return branch.assemble();
    }

    private Element append(String type) {
        chain.add(registry.create(type));
        return chain.getLast();
    }

    private void appendConverters(String... types) {
        if (converts) {
            List.of(types).forEach(this::append);
        }
    }

    private void appendDefaultSink(String kind, Consumer<String> warnings) {
        if (registry.find("auto" + kind + "sink").isPresent()) {
            append("auto" + kind + "sink");
        } else {
            warnings.accept("the " + kind + " is discarded; add the module millrace-desktop, or set " + kind + "-sink");
            append("fake" + kind + "sink");
        }
    }

    private Branch assemble() {
        try {
            addLinked(chain.toArray(Element[]::new));
        } catch (RuntimeException e) {
            dismantle();
            throw e;
        }
        addPad(new GhostSinkPad("sink", chain.getFirst().sinkPads().getFirst()));
        return this;
    }

    /** Frees the user's elements for the next run. */
    void dismantle() {
        children().forEach(this::remove);
    }

    void setVolume(double factor, boolean mute) {
        Element element = Objects.requireNonNull(volume);
        element.set("volume", factor);
        element.set("mute", mute);
    }

    /** Sets a property on the sinks that have it. Their own values stand until one other than the default is given. */
    void setOnSinks(String name, Object value) {
        for (Element element : descendants()) {
            if (element instanceof Sink
                    && element.properties().stream()
                            .anyMatch(known -> known.name().equals(name))) {
                if (!value.equals(element.property(name).defaultValue())) {
                    overridden.add(name);
                }
                if (overridden.contains(name)) {
                    element.set(name, value);
                }
            }
        }
    }
}
