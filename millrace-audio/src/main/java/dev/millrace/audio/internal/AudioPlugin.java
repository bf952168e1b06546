package dev.millrace.audio.internal;

import dev.millrace.audio.internal.convert.AudioConvert;
import dev.millrace.audio.internal.filter.AudioRate;
import dev.millrace.audio.internal.filter.Level;
import dev.millrace.audio.internal.filter.Volume;
import dev.millrace.audio.internal.mix.AudioMixer;
import dev.millrace.audio.internal.mix.Deinterleave;
import dev.millrace.audio.internal.mix.Interleave;
import dev.millrace.audio.internal.raw.RawAudioParse;
import dev.millrace.audio.internal.resample.AudioResample;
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
        registry.register(ElementFactory.of("audiomixer", "Generic/Audio", "Adds sounds together", AudioMixer::new));
        registry.register(ElementFactory.of(
                "audiorate", "Filter/Effect/Audio", "Fills holes and drops overlaps in sound", AudioRate::new));
        registry.register(ElementFactory.of(
                        "audioresample", "Filter/Converter/Audio", "Changes the sample rate", AudioResample::new)
                .withRank(ElementFactory.RANK_PRIMARY)
                .withConvertedFields("rate"));
        registry.register(ElementFactory.of(
                "deinterleave", "Filter/Converter/Audio", "Gives each channel an output", Deinterleave::new));
        registry.register(ElementFactory.of(
                "interleave", "Filter/Converter/Audio", "Joins mono inputs as channels", Interleave::new));
        registry.register(ElementFactory.of("level", "Filter/Analyzer/Audio", "Measures loudness", Level::new));
        registry.register(ElementFactory.of(
                "rawaudioparse", "Codec/Parser/Audio", "Gives bare samples caps and timestamps", RawAudioParse::new));
        registry.register(
                ElementFactory.of("volume", "Filter/Effect/Audio", "Makes sound louder or softer", Volume::new));
        registry.registerTypeFinder(new WavTypeFinder());
    }
}
