package dev.millrace.audio.internal;

import dev.millrace.audio.internal.convert.AudioConvert;
import dev.millrace.audio.internal.source.AudioTestSrc;
import dev.millrace.audio.internal.wav.WavEnc;
import dev.millrace.audio.internal.wav.WavParse;
import dev.millrace.audio.internal.wav.WavTypeFinder;
import dev.millrace.registry.ElementFactory;
import dev.millrace.registry.Plugin;
import dev.millrace.registry.Registry;

/** Registers the audio elements. */
public final class AudioPlugin implements Plugin {
    public AudioPlugin() {}

    @Override
    public void register(Registry registry) {
        registry.register(ElementFactory.of(
                        "audioconvert",
                        "Filter/Converter/Audio",
                        "Changes the sample format, layout and channels",
                        AudioConvert::new)
                .withRank(ElementFactory.RANK_PRIMARY)
                .withConvertedFields("format", "layout", "channels", "channel-mask"));
        registry.register(
                ElementFactory.of("audiotestsrc", "Source/Audio", "Makes tones, noise or silence", AudioTestSrc::new));
        registry.register(ElementFactory.of("wavenc", "Codec/Muxer/Audio", "Writes WAV", WavEnc::new)
                .withRank(ElementFactory.RANK_PRIMARY));
        registry.register(ElementFactory.of("wavparse", "Codec/Demuxer/Audio", "Reads WAV", WavParse::new)
                .withRank(ElementFactory.RANK_PRIMARY));
        registry.registerTypeFinder(new WavTypeFinder());
    }
}
