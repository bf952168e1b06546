import org.jspecify.annotations.NullMarked;

/** The model of Millrace: caps, buffers, clocks, pads, elements and pipelines. Start at {@link dev.millrace.Millrace}. */
@NullMarked
module dev.millrace.core {
    requires static transitive org.jspecify;
    requires static jdk.jfr;

    exports dev.millrace;
    exports dev.millrace.base;
    exports dev.millrace.caps;
    exports dev.millrace.event;
    exports dev.millrace.graph;
    exports dev.millrace.memory;
    exports dev.millrace.message;
    exports dev.millrace.node;
    exports dev.millrace.query;
    exports dev.millrace.registry;
    exports dev.millrace.time;
    exports dev.millrace.wait;

    uses dev.millrace.registry.Plugin;
    uses dev.millrace.internal.bridge.BridgeFinder;

    provides dev.millrace.internal.bridge.BridgeFinder with
            dev.millrace.internal.lookup.RegistryBridgeFinder;
}
