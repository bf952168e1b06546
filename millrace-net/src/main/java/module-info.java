import org.jspecify.annotations.NullMarked;

/** Network sources and sinks, RTP, and a clock that several machines share. */
@NullMarked
module dev.millrace.net {
    requires transitive dev.millrace.core;
    requires java.net.http;

    exports dev.millrace.net;

    provides dev.millrace.registry.Plugin with
            dev.millrace.net.internal.plugin.NetPlugin,
            dev.millrace.net.internal.http.HttpPlugin;
}
