package dev.millrace.media.internal;

import dev.millrace.graph.Element;
import dev.millrace.media.internal.cut.FramePick;
import dev.millrace.media.internal.cut.TimeCut;
import dev.millrace.media.internal.decode.DecodeBin;
import dev.millrace.media.internal.decode.UriDecodeBin;
import dev.millrace.registry.ElementFactory;
import dev.millrace.registry.Plugin;
import dev.millrace.registry.Registry;
import java.util.List;
import java.util.function.Supplier;

/** Registers the bins that plug other elements. */
public final class MediaPlugin implements Plugin {
    public MediaPlugin() {}

    @Override
    public void register(Registry registry) {
        for (String name : List.of("decodebin", "decodebin3")) {
            add(registry, name, "Generic/Bin/Decoder", "Recognises any media and decodes each of its streams");
        }
        for (String name : List.of("uridecodebin", "uridecodebin3")) {
            add(registry, name, "Generic/Bin/Decoder", "Reads an address and decodes each of its streams");
        }
        add(
                registry,
                "parsebin",
                "Generic/Bin/Parser",
                "Recognises any media and gives each of its streams still coded");
        add(
                registry,
                "timecut",
                "Filter/Audio/Video",
                "Keeps a span of raw audio or video, exact to the sample or frame");
        add(registry, "framepick", "Filter/Video", "Keeps the frames that show at evenly spaced times");
    }

    private static void add(Registry registry, String name, String kind, String description) {
        registry.register(ElementFactory.of(name, kind, description, new Maker(registry, name)));
    }

    /** A lambda for each element would load its class at every start-up. */
    private record Maker(Registry registry, String name) implements Supplier<Element> {
        @Override
        public Element get() {
            Object element = switch (name) {
                case "decodebin", "decodebin3" -> DecodeBin.decoding(registry);
                case "uridecodebin", "uridecodebin3" -> new UriDecodeBin(registry);
                case "parsebin" -> DecodeBin.parsing(registry);
                case "timecut" -> new TimeCut();
                case "framepick" -> new FramePick();
                default -> throw new IllegalArgumentException(name);
            };
            return (Element) element;
        }
    }
}
