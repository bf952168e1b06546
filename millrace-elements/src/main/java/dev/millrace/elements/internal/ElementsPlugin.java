package dev.millrace.elements.internal;

import dev.millrace.registry.ElementFactory;
import dev.millrace.registry.Plugin;
import dev.millrace.registry.Registry;

/** Registers the plumbing. */
public final class ElementsPlugin implements Plugin {
    public ElementsPlugin() {}

    @Override
    public void register(Registry registry) {
        registry.register(ElementFactory.of("capsfilter", "Generic", "Limits the formats on a link", CapsFilter::new));
        registry.register(ElementFactory.of("fakesink", "Sink", "Discards data", FakeSink::new));
        registry.register(ElementFactory.of("fakesrc", "Source", "Makes buffers with no meaning", FakeSrc::new));
        registry.register(ElementFactory.of("filesink", "Sink/File", "Writes a file", FileSink::new));
        registry.register(ElementFactory.of("filesrc", "Source/File", "Reads a file", FileSrc::new)
                .withUriSchemes("file"));
        registry.register(
                ElementFactory.of("identity", "Generic", "Passes data on, with faults on request", Identity::new));
        registry.register(ElementFactory.of("queue", "Generic", "Hands data to another thread", Queue::new));
    }
}
