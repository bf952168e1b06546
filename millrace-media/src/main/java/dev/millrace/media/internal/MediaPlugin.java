package dev.millrace.media.internal;

import dev.millrace.media.internal.decode.DecodeBin;
import dev.millrace.media.internal.decode.UriDecodeBin;
import dev.millrace.registry.ElementFactory;
import dev.millrace.registry.Plugin;
import dev.millrace.registry.Registry;
import java.util.List;

/** Registers the bins that plug other elements. */
public final class MediaPlugin implements Plugin {
    public MediaPlugin() {}

    @Override
    public void register(Registry registry) {
        for (String version : List.of("", "3")) {
            registry.register(ElementFactory.of(
                    "decodebin" + version,
                    "Generic/Bin/Decoder",
                    "Recognises any media and decodes each of its streams",
                    () -> DecodeBin.decoding(registry)));
            registry.register(ElementFactory.of(
                    "uridecodebin" + version,
                    "Generic/Bin/Decoder",
                    "Reads an address and decodes each of its streams",
                    () -> new UriDecodeBin(registry)));
        }
        registry.register(ElementFactory.of(
                "parsebin",
                "Generic/Bin/Parser",
                "Recognises any media and gives each of its streams still coded",
                () -> DecodeBin.parsing(registry)));
    }
}
