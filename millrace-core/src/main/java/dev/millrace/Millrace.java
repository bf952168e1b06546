package dev.millrace;

import dev.millrace.graph.Bin;
import dev.millrace.graph.Element;
import dev.millrace.graph.GhostSinkPad;
import dev.millrace.graph.GhostSrcPad;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.PipelineException;
import dev.millrace.internal.launch.GraphBuilder;
import dev.millrace.internal.launch.LaunchText;
import dev.millrace.registry.Registry;
import java.util.List;
import java.util.stream.Stream;

/**
 * Builds pipelines from launch lines. Thread-safe; there is nothing to initialise.
 *
 * {@snippet :
 * try (Pipeline pipeline = Millrace.parse("filesrc location=? ! decodebin ! fakesink", path)) {
 *     pipeline.run();
 * }
 * }
 */
public final class Millrace {
    private Millrace() {}

    /**
     * A new pipeline in the NULL state, which the caller must close. Each {@code ?}, as a property's value, a value in
     * caps or whole caps, takes the next of {@code values}, which is never read as pipeline text.
     *
     * @throws IllegalArgumentException pointing at a mistake in the text
     * @throws PipelineException if two elements cannot be linked
     */
    public static Pipeline parse(String launchLine, Object... values) {
        return parse(Registry.getDefault(), launchLine, values);
    }

    /** Like {@link #parse(String, Object...)}, with the elements of another registry. */
    public static Pipeline parse(Registry registry, String launchLine, Object... values) {
        return build(new Pipeline(), new LaunchText(launchLine), registry, List.of(values));
    }

    /** Like {@link #parse(String, Object...)}, from a command's words: one that is {@code name=value} stays one value. */
    public static Pipeline parseWords(List<String> words) {
        return build(new Pipeline(), LaunchText.ofWords(words), Registry.getDefault(), List.of());
    }

    /** A bin whose first free input and last free output are its pads {@code sink} and {@code src}. */
    public static Bin parseBin(String launchLine, Object... values) {
        return build(new LaunchedBin(), new LaunchText(launchLine), Registry.getDefault(), List.of(values))
                .withGhostPads();
    }

    /**
     * A new element from the default registry.
     *
     * @throws IllegalArgumentException if there is none of that name
     */
    public static Element create(String typeName) {
        return Registry.getDefault().create(typeName);
    }

    private static <B extends Bin> B build(B bin, LaunchText text, Registry registry, List<Object> values) {
        new GraphBuilder(text, registry, values).buildInto(bin);
        return bin;
    }

    private static final class LaunchedBin extends Bin {
        Bin withGhostPads() {
            setTypeName("bin");
            members(this).stream()
                    .flatMap(child -> child.sinkPads().stream())
                    .filter(pad -> !pad.isLinked())
                    .findFirst()
                    .ifPresent(pad -> addPad(new GhostSinkPad("sink", pad)));
            members(this).reversed().stream()
                    .flatMap(child -> child.srcPads().stream())
                    .filter(pad -> !pad.isLinked())
                    .findFirst()
                    .ifPresent(pad -> addPad(new GhostSrcPad("src", pad)));
            return this;
        }

        /** Looks into bracketed groups, which have no pads of their own. */
        private static List<Element> members(Bin bin) {
            return bin.children().stream()
                    .flatMap(child -> child.getClass() == Bin.class ? members((Bin) child).stream() : Stream.of(child))
                    .toList();
        }
    }
}
