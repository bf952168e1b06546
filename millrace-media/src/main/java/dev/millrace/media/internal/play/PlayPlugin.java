package dev.millrace.media.internal.play;

import dev.millrace.registry.ElementFactory;
import dev.millrace.registry.Plugin;
import dev.millrace.registry.Registry;
import java.util.List;
import java.util.Locale;

/** Registers playbin, and the sinks that stand in for a screen and for speakers. */
public final class PlayPlugin implements Plugin {
    public PlayPlugin() {}

    @Override
    public void register(Registry registry) {
        for (String name : List.of("playbin", "playbin3")) {
            registry.register(ElementFactory.of(
                    name,
                    "Generic/Bin/Player",
                    "Plays the video and sound at an address",
                    () -> new PlayBin(registry)));
        }
        for (String kind : List.of("Video", "Audio")) {
            String word = kind.toLowerCase(Locale.ROOT);
            registry.register(ElementFactory.of(
                    "fake" + word + "sink",
                    "Sink/" + kind,
                    "Discards " + word + " at the pace of playback",
                    () -> new PacedSink(word.equals("video"))));
        }
    }
}
