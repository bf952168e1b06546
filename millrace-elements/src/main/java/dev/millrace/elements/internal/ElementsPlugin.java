package dev.millrace.elements.internal;

import dev.millrace.elements.AppSink;
import dev.millrace.elements.AppSrc;
import dev.millrace.elements.internal.debug.ClockSync;
import dev.millrace.elements.internal.debug.FakeSink;
import dev.millrace.elements.internal.debug.FakeSrc;
import dev.millrace.elements.internal.debug.Identity;
import dev.millrace.elements.internal.io.FdSink;
import dev.millrace.elements.internal.io.FdSrc;
import dev.millrace.elements.internal.io.FileSink;
import dev.millrace.elements.internal.io.FileSrc;
import dev.millrace.elements.internal.io.MultiFileSink;
import dev.millrace.elements.internal.io.MultiFileSrc;
import dev.millrace.elements.internal.io.StreamSink;
import dev.millrace.elements.internal.io.StreamSrc;
import dev.millrace.elements.internal.queue.MultiQueue;
import dev.millrace.elements.internal.queue.Queue;
import dev.millrace.elements.internal.queue.Queue2;
import dev.millrace.elements.internal.route.Concat;
import dev.millrace.elements.internal.route.Funnel;
import dev.millrace.elements.internal.route.InputSelector;
import dev.millrace.elements.internal.route.OutputSelector;
import dev.millrace.elements.internal.route.Tee;
import dev.millrace.elements.internal.route.Valve;
import dev.millrace.elements.internal.typefind.TypeFind;
import dev.millrace.graph.Element;
import dev.millrace.registry.ElementFactory;
import dev.millrace.registry.Plugin;
import dev.millrace.registry.Registry;
import java.util.function.Supplier;

/** Registers the plumbing. */
public final class ElementsPlugin implements Plugin {
    public ElementsPlugin() {}

    @Override
    public void register(Registry registry) {
        registry.register(factory(registry, "appsink", "Generic/Sink", "Gives data to the application"));
        registry.register(factory(registry, "appsrc", "Generic/Source", "Takes data from the application"));
        registry.register(factory(registry, "capsfilter", "Generic", "Limits the formats on a link"));
        registry.register(factory(registry, "clocksync", "Generic", "Passes each buffer on at its time"));
        registry.register(factory(registry, "concat", "Generic", "Plays streams one after another"));
        registry.register(factory(registry, "fakesink", "Sink", "Discards data"));
        registry.register(factory(registry, "fakesrc", "Source", "Makes buffers with no meaning"));
        registry.register(factory(registry, "fdsink", "Sink/File", "Writes to standard output or another descriptor"));
        registry.register(factory(registry, "fdsrc", "Source/File", "Reads standard input or another descriptor"));
        registry.register(factory(registry, "filesink", "Sink/File", "Writes a file"));
        registry.register(
                factory(registry, "filesrc", "Source/File", "Reads a file").withUriSchemes("file"));
        registry.register(factory(registry, "funnel", "Generic", "Joins streams in the order of arrival"));
        registry.register(factory(registry, "identity", "Generic", "Passes data on, with faults on request"));
        registry.register(factory(registry, "input-selector", "Generic", "Passes on one of several inputs"));
        registry.register(factory(registry, "multifilesink", "Sink/File", "Writes numbered files"));
        registry.register(factory(registry, "multifilesrc", "Source/File", "Reads numbered files"));
        registry.register(factory(registry, "multiqueue", "Generic", "Queues for the streams of one demuxer"));
        registry.register(factory(registry, "output-selector", "Generic", "Sends a stream to one of several outputs"));
        registry.register(factory(registry, "queue", "Generic", "Hands data to another thread"));
        registry.register(factory(registry, "queue2", "Generic", "A queue that reports its buffering"));
        registry.register(factory(registry, "streamsink", "Sink", "Writes to a Java stream or channel"));
        registry.register(factory(registry, "streamsrc", "Source", "Reads a Java stream or channel"));
        registry.register(factory(registry, "tee", "Generic", "Gives the same data to several branches"));
        registry.register(factory(registry, "typefind", "Generic", "Finds the type of a stream from its content"));
        registry.register(factory(registry, "valve", "Filter", "Drops a stream or lets it pass"));
    }

    private static ElementFactory factory(Registry registry, String name, String kind, String description) {
        return ElementFactory.of(name, kind, description, new Maker(registry, name));
    }

    /** One class for all elements: a constructor reference for each would load them all at every start-up. */
    private static final class Maker implements Supplier<Element> {
        private final Registry registry;
        private final String name;

        Maker(Registry registry, String name) {
            this.registry = registry;
            this.name = name;
        }

        @Override
        public Element get() {
            return (Element) make();
        }

        /** Returns Object, or the verifier would load every class to see that it is an element. */
        private Object make() {
            return switch (name) {
                case "appsink" -> new AppSink();
                case "appsrc" -> new AppSrc();
                case "capsfilter" -> new CapsFilter();
                case "clocksync" -> new ClockSync();
                case "concat" -> new Concat();
                case "fakesink" -> new FakeSink();
                case "fakesrc" -> new FakeSrc();
                case "fdsink" -> new FdSink();
                case "fdsrc" -> new FdSrc();
                case "filesink" -> new FileSink();
                case "filesrc" -> new FileSrc();
                case "funnel" -> new Funnel();
                case "identity" -> new Identity();
                case "input-selector" -> new InputSelector();
                case "multifilesink" -> new MultiFileSink();
                case "multifilesrc" -> new MultiFileSrc();
                case "multiqueue" -> new MultiQueue();
                case "output-selector" -> new OutputSelector();
                case "queue" -> new Queue();
                case "queue2" -> new Queue2();
                case "streamsink" -> new StreamSink();
                case "streamsrc" -> new StreamSrc();
                case "tee" -> new Tee();
                case "typefind" -> new TypeFind(registry);
                case "valve" -> new Valve();
                default -> throw new IllegalArgumentException(name);
            };
        }
    }
}
