import org.jspecify.annotations.NullMarked;

/** The window, the speakers and the microphone. */
@NullMarked
module dev.millrace.desktop {
    requires transitive dev.millrace.core;
    requires transitive java.desktop;
    requires dev.millrace.audio;
    requires dev.millrace.video;

    exports dev.millrace.desktop;

    provides dev.millrace.registry.Plugin with
            dev.millrace.desktop.internal.DesktopPlugin;
}
