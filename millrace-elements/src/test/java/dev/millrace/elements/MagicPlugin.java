package dev.millrace.elements;

import dev.millrace.caps.Caps;
import dev.millrace.registry.Plugin;
import dev.millrace.registry.Registry;
import dev.millrace.registry.TypeFinder;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/** Gives typefind something to find: "MAGIC" at the start, or more doubtfully "deep" within the first 100 kB. */
public final class MagicPlugin implements Plugin {
    @Override
    public void register(Registry registry) {
        registry.registerTypeFinder(head -> {
            String text = new String(head, StandardCharsets.ISO_8859_1);
            return text.startsWith("MAGIC")
                    ? Optional.of(new TypeFinder.Match(Caps.parse("test/magic"), 100))
                    : text.contains("deep")
                            ? Optional.of(new TypeFinder.Match(Caps.parse("test/deep"), 30))
                            : Optional.empty();
        });
    }
}
