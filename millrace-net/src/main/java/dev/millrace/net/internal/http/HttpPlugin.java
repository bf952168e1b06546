package dev.millrace.net.internal.http;

import dev.millrace.graph.Element;
import dev.millrace.registry.ElementFactory;
import dev.millrace.registry.Plugin;
import dev.millrace.registry.Registry;
import java.util.function.Supplier;

/** Registers the HTTP source. */
public final class HttpPlugin implements Plugin {
    public HttpPlugin() {}

    @Override
    public void register(Registry registry) {
        Supplier<Element> maker = HttpSource::new;
        String description = "Reads from an HTTP or HTTPS server";
        registry.register(ElementFactory.of("httpsrc", "Source/Network", description, maker)
                .withRank(ElementFactory.RANK_PRIMARY)
                .withUriSchemes("http", "https"));
        registry.register(ElementFactory.of("souphttpsrc", "Source/Network", description, maker));
    }
}
