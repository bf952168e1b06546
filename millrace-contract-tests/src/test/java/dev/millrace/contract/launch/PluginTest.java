package dev.millrace.contract.launch;

import static dev.millrace.contract.fixture.Fixtures.playToEnd;
import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.Millrace;
import dev.millrace.base.Sink;
import dev.millrace.caps.Caps;
import dev.millrace.contract.fixture.Delay;
import dev.millrace.contract.fixture.Tick;
import dev.millrace.graph.Pipeline;
import dev.millrace.memory.Sample;
import dev.millrace.registry.ElementFactory;
import dev.millrace.registry.Plugin;
import dev.millrace.registry.Registry;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PluginTest {
    private static final String SOURCE = """
        public class Guest implements dev.millrace.registry.Plugin {
            public void register(dev.millrace.registry.Registry registry) {
                registry.register("guest", () -> dev.millrace.base.Transform.of(buffer -> buffer.setPts(42)));
            }
        }
        """;

    @Test
    void aJarOnTheClassPathBringsItsElementsEvenBesideABrokenEntry(@TempDir Path folder) throws IOException {
        Path source = Files.writeString(folder.resolve("Guest.java"), SOURCE);
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, "-proc:none", source.toString()))
                .isZero();
        Path jar = folder.resolve("guest.jar");
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
            out.putNextEntry(new JarEntry("Guest.class"));
            Files.copy(folder.resolve("Guest.class"), out);
            out.putNextEntry(new JarEntry("META-INF/services/" + Plugin.class.getName()));
            out.write("MissingOnPurpose\nGuest\n".getBytes(StandardCharsets.UTF_8));
        }
        try (URLClassLoader loader =
                        new URLClassLoader(new URL[] {jar.toUri().toURL()}, Plugin.class.getClassLoader());
                Pipeline pipeline =
                        Millrace.parse(Registry.withPlugins(loader), "fakesrc num-buffers=1 ! guest ! fakesink")) {
            playToEnd(pipeline);
            try (Sample last =
                    pipeline.element("fakesink0", Sink.class).lastSample().orElseThrow()) {
                assertThat(last.buffer().pts()).isEqualTo(42);
            }
        }
        assertThat(Registry.getDefault().find("guest")).isEmpty();
    }

    @Test
    void candidatesAreChosenByKindCapsAndRank() {
        Registry registry = new Registry();
        Map.of(
                        "never",
                        ElementFactory.RANK_NONE,
                        "poor",
                        ElementFactory.RANK_MARGINAL,
                        "good",
                        ElementFactory.RANK_PRIMARY)
                .forEach((name, rank) -> registry.register(ElementFactory.of(name, "Codec/Parser", name, Delay::new)
                        .withRank(rank)));
        assertThat(registry.candidates("Parser", Tick.CAPS))
                .map(ElementFactory::name)
                .containsExactly("good", "poor");
        assertThat(registry.candidates("Decoder", Tick.CAPS)).isEmpty();
        assertThat(registry.candidates("Parser", Caps.parse("a/b"))).isEmpty();
    }
}
