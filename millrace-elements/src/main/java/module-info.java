import org.jspecify.annotations.NullMarked;

/** Plumbing: queues, tees, files, and the ways in and out of a pipeline for an application. */
@NullMarked
module dev.millrace.elements {
    requires transitive dev.millrace.core;

    exports dev.millrace.elements;

    provides dev.millrace.registry.Plugin with
            dev.millrace.elements.internal.ElementsPlugin;
}
