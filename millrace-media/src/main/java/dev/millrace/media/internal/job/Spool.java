package dev.millrace.media.internal.job;

import dev.millrace.Millrace;
import dev.millrace.caps.Caps;
import dev.millrace.elements.AppSrc;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;

/** A pipeline from an appsrc into a draft file. Used on the application's thread. */
final class Spool implements AutoCloseable {
    static final String SOURCE = "appsrc name=in format=time ! ";

    final Draft draft;
    private final Pipeline pipeline;
    private final AppSrc source;

    /** {@code chain} gives the elements after the appsrc, for the draft's path. */
    Spool(Recipe recipe, Function<Path, String> chain) {
        draft = new Draft(recipe.output(), recipe.overwrite(), Optional.empty());
        try {
            pipeline = Millrace.parse(SOURCE + chain.apply(draft.path()));
            source = pipeline.element("in", AppSrc.class);
            pipeline.play();
        } catch (RuntimeException e) {
            draft.close();
            throw e;
        }
    }

    /** Takes ownership of the buffer. */
    void push(Buffer buffer, Caps caps) {
        try {
            source.setCaps(caps);
            source.push(buffer);
        } catch (PipelineException e) {
            throw draft.renamed(e);
        }
    }

    void finish() {
        try {
            source.endOfStream();
            pipeline.run();
            pipeline.close();
        } catch (PipelineException e) {
            throw draft.renamed(e);
        }
    }

    @Override
    public void close() {
        try (draft) {
            pipeline.close();
        }
    }
}
