package dev.millrace.video.internal.convert;

import dev.millrace.registry.ElementFactory;
import dev.millrace.registry.Plugin;
import dev.millrace.registry.Registry;

/** Registers the elements that convert and scale. */
public final class ConvertPlugin implements Plugin {
    public ConvertPlugin() {}

    @Override
    public void register(Registry registry) {
        registry.register(ElementFactory.of(
                        "videoconvert",
                        "Filter/Converter/Video/Colorspace",
                        "Changes the format and colours of video",
                        () -> new ConvertScale(true, false))
                .withRank(ElementFactory.RANK_MARGINAL)
                .withConvertedFields("format", "colorimetry", "chroma-site"));
        registry.register(ElementFactory.of(
                        "videoscale",
                        "Filter/Converter/Video/Scaler",
                        "Changes the size of video",
                        () -> new ConvertScale(false, true))
                .withRank(ElementFactory.RANK_MARGINAL)
                .withConvertedFields("width", "height", "pixel-aspect-ratio"));
        registry.register(ElementFactory.of(
                        "videoconvertscale",
                        "Filter/Converter/Video/Scaler/Colorspace",
                        "Changes the format, colours and size of video",
                        () -> new ConvertScale(true, true))
                .withRank(ElementFactory.RANK_SECONDARY)
                .withConvertedFields("format", "colorimetry", "chroma-site", "width", "height", "pixel-aspect-ratio"));
    }
}
