package dev.millrace.media.internal.job;

import dev.millrace.Millrace;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.PipelineException;
import dev.millrace.registry.Registry;
import java.net.URI;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a job reads, and the application's hooks into its pipelines. Immutable. */
public final class Input {
    /** The name of the bin that decodes the input in every job's pipeline. */
    static final String DECODER = "d";

    private final String name;
    private final String source;
    private final @Nullable Path file;
    private final @Nullable Callable<? extends SeekableByteChannel> channels;
    private final Hooks hooks;

    /**
     * What the application wants to hear of a job.
     *
     * @param setup gets each pipeline before it starts
     * @param warnings gets the text of each warning
     */
    public record Hooks(Consumer<Pipeline> setup, Consumer<String> warnings) {
        public static final Hooks DEFAULT =
                new Hooks(_ -> {}, text -> System.getLogger("dev.millrace").log(System.Logger.Level.WARNING, text));
    }

    private Input(
            String name,
            String source,
            @Nullable Path file,
            @Nullable Callable<? extends SeekableByteChannel> channels,
            Hooks hooks) {
        this.name = name;
        this.source = source;
        this.file = file;
        this.channels = channels;
        this.hooks = hooks;
    }

    public static Input of(Path file) {
        if (!file.getFileSystem().equals(java.nio.file.FileSystems.getDefault())) {
            return of(file.toString(), () -> Files.newByteChannel(file));
        }
        return new Input(
                file.toString(), "filesrc location=" + quote(file) + " ! decodebin", file, null, Hooks.DEFAULT);
    }

    public static Input of(URI uri) {
        if ("file".equalsIgnoreCase(uri.getScheme())) {
            return of(Path.of(
                    Objects.requireNonNullElse(uri.getPath(), "").isEmpty() ? uri : URI.create(uri.toASCIIString())));
        }
        return new Input(
                withoutCredentials(uri.toString()), "uridecodebin uri=" + quote(uri), null, null, Hooks.DEFAULT);
    }

    public static Input of(String name, Callable<? extends SeekableByteChannel> channels) {
        return new Input(name, "channelsrc ! decodebin", null, channels, Hooks.DEFAULT);
    }

    public Hooks hooks() {
        return hooks;
    }

    public Input with(Hooks replacement) {
        return new Input(name, source, file, channels, replacement);
    }

    Optional<Path> file() {
        return Optional.ofNullable(file);
    }

    /** The start of a launch line, up to the decoding bin, whose properties may follow. */
    String head() {
        return source + " name=" + DECODER;
    }

    /** A launch line as it may be shown. */
    String printable(String line) {
        return source.startsWith("uridecodebin") ? line.replace(source, "uridecodebin uri=" + quote(name)) : line;
    }

    /** A stopped pipeline that the application has set up. */
    Pipeline parse(String line) {
        Registry registry = Registry.getDefault();
        if (channels instanceof Callable<? extends SeekableByteChannel> opener) {
            registry = new Registry();
            registry.registerFallback(Registry.getDefault()::find);
            registry.register("channelsrc", () -> new ChannelSource(name, opener));
        }
        Pipeline pipeline;
        try {
            pipeline = Millrace.parse(registry, line);
        } catch (IllegalArgumentException | PipelineException e) {
            // The rest of the message quotes the line, which the user did not write and which may hold a password.
            throw new PipelineException("cannot work on " + this + ": "
                    + String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
        }
        hooks.setup().accept(pipeline);
        return pipeline;
    }

    /** Any text as one value of a launch line. */
    static String quote(Object value) {
        return "\"" + value.toString().replace("\\", "\\\\").replace("\"", "\\\"") + "\"";
    }

    private static String withoutCredentials(String address) {
        return address.replaceFirst("://[^/?#]*@", "://");
    }

    /** The name in quotes, for messages. */
    @Override
    public String toString() {
        return "\"" + name + "\"";
    }
}
