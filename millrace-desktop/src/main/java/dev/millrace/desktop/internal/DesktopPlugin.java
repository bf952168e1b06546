package dev.millrace.desktop.internal;

import dev.millrace.desktop.internal.sound.SoundBin;
import dev.millrace.desktop.internal.window.WindowSink;
import dev.millrace.graph.Element;
import dev.millrace.registry.ElementFactory;
import dev.millrace.registry.Plugin;
import dev.millrace.registry.Registry;
import java.util.List;

/** Registers the window, the speakers and the microphone, also under the names of GStreamer's system sinks. */
public final class DesktopPlugin implements Plugin {
    public DesktopPlugin() {}

    @Override
    public void register(Registry registry) {
        add(registry, "autovideosink", "Sink/Video", "Shows video in a window, if there is a display");
        add(registry, "autoaudiosink", "Sink/Audio", "Plays sound, if there is a device");
        add(registry, "autoaudiosrc", "Source/Audio", "Records sound, or gives silence if there is no device");
        for (String name : List.of("ximagesink", "xvimagesink", "glimagesink")) {
            add(registry, name, "Sink/Video", "The window of autovideosink, which fails with no display");
        }
        for (String system : List.of("alsa", "pulse")) {
            add(registry, system + "sink", "Sink/Audio", "The same as autoaudiosink, but fails with no device");
            add(registry, system + "src", "Source/Audio", "The same as autoaudiosrc, but fails with no device");
        }
        for (String name :
                List.of("waylandsink", "gtksink", "osxvideosink", "d3d11videosink", "d3dvideosink", "kmssink")) {
            registry.registerUnavailable(name, "use autovideosink");
        }
        for (String name : List.of("osxaudiosink", "wasapisink", "directsoundsink", "pipewiresink", "jackaudiosink")) {
            registry.registerUnavailable(name, "use autoaudiosink");
        }
        for (String name : List.of("osxaudiosrc", "wasapisrc", "directsoundsrc", "jackaudiosrc")) {
            registry.registerUnavailable(name, "use autoaudiosrc");
        }
    }

    /** One lambda for all, which loads no element's class before it is needed. */
    private static void add(Registry registry, String name, String kind, String description) {
        registry.register(ElementFactory.of(name, kind, description, () -> create(registry, name, kind)));
    }

    private static Element create(Registry registry, String name, String kind) {
        boolean automatic = name.startsWith("auto");
        return switch (kind) {
            case "Sink/Audio" -> SoundBin.speakers(registry, !automatic);
            case "Source/Audio" -> SoundBin.microphone(registry, !automatic);
            default -> automatic ? WindowSink.automatic() : WindowSink.required();
        };
    }
}
