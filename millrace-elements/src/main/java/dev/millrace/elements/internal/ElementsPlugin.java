package dev.millrace.elements.internal;

import dev.millrace.elements.AppSink;
import dev.millrace.elements.AppSrc;
import dev.millrace.elements.internal.queue.MultiQueue;
import dev.millrace.elements.internal.queue.Queue;
import dev.millrace.elements.internal.route.Tee;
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
        registry.register(factory("appsink", "Generic/Sink", "Gives data to the application"));
        registry.register(factory("appsrc", "Generic/Source", "Takes data from the application"));
        registry.register(factory("capsfilter", "Generic", "Limits the formats on a link"));
        registry.register(factory("fakesink", "Sink", "Discards data"));
        registry.register(factory("fakesrc", "Source", "Makes buffers with no meaning"));
        registry.register(factory("filesink", "Sink/File", "Writes a file"));
        registry.register(factory("filesrc", "Source/File", "Reads a file").withUriSchemes("file"));
        registry.register(factory("identity", "Generic", "Passes data on, with faults on request"));
        registry.register(factory("multiqueue", "Generic", "Queues for the streams of one demuxer"));
        registry.register(factory("queue", "Generic", "Hands data to another thread"));
        registry.register(factory("tee", "Generic", "Gives the same data to several branches"));
        registry.register(factory("typefind", "Generic", "Finds the type of a stream from its content"));
    }

    private static ElementFactory factory(String name, String kind, String description) {
        return ElementFactory.of(name, kind, description, new Maker(name));
    }

    /** One class for all elements: a constructor reference for each would load them all at every start-up. */
    private static final class Maker implements Supplier<Element> {
        private final String name;

        Maker(String name) {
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
                case "fakesink" -> new FakeSink();
                case "fakesrc" -> new FakeSrc();
                case "filesink" -> new FileSink();
                case "filesrc" -> new FileSrc();
                case "identity" -> new Identity();
                case "multiqueue" -> new MultiQueue();
                case "queue" -> new Queue();
                case "tee" -> new Tee();
                case "typefind" -> new TypeFind();
                default -> throw new IllegalArgumentException(name);
            };
        }
    }
}
