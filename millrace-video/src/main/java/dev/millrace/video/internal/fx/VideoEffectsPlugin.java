package dev.millrace.video.internal.fx;

import dev.millrace.registry.ElementFactory;
import dev.millrace.registry.Plugin;
import dev.millrace.registry.Registry;
import dev.millrace.video.internal.fx.file.RawVideoParse;
import dev.millrace.video.internal.fx.file.Y4mDec;
import dev.millrace.video.internal.fx.file.Y4mEnc;
import dev.millrace.video.internal.fx.file.Y4mHeader;
import dev.millrace.video.internal.fx.geometry.VideoCrop;
import dev.millrace.video.internal.fx.geometry.VideoFlip;
import dev.millrace.video.internal.fx.mix.Compositor;
import dev.millrace.video.internal.fx.testsrc.VideoTestSrc;
import dev.millrace.video.internal.fx.timing.ImageFreeze;
import dev.millrace.video.internal.fx.timing.VideoRate;

/** Registers the raw video elements other than those that convert and scale. */
public final class VideoEffectsPlugin implements Plugin {
    private static final String FILTER = "Filter/Effect/Video";

    public VideoEffectsPlugin() {}

    @Override
    public void register(Registry registry) {
        registry.register(
                ElementFactory.of("imagefreeze", "Filter/Video", "Repeats one picture as a stream", ImageFreeze::new));
        registry.register(ElementFactory.of(
                "rawvideoparse", "Codec/Parser/Video", "Cuts bytes into raw frames", RawVideoParse::new));
        registry.register(
                ElementFactory.of("videorate", FILTER, "Drops and repeats frames to reach a frame rate", VideoRate::new)
                        .withConvertedFields("framerate"));
        registry.register(ElementFactory.of("videotestsrc", "Source/Video", "Makes test patterns", VideoTestSrc::new));
        registry.register(ElementFactory.of("y4mdec", "Codec/Demuxer", "Reads YUV4MPEG2 files", Y4mDec::new)
                .withRank(ElementFactory.RANK_SECONDARY));
        registry.register(ElementFactory.of("y4menc", "Codec/Encoder/Video", "Writes YUV4MPEG2 files", Y4mEnc::new));
        registry.register(ElementFactory.of(
                "compositor", "Filter/Editor/Video/Compositor", "Lays video streams over each other", Compositor::new));
        registry.register(ElementFactory.of("videocrop", FILTER, "Cuts the edges off frames", VideoCrop::new));
        registry.register(ElementFactory.of("videoflip", FILTER, "Turns and mirrors frames", VideoFlip::new));
        registry.registerTypeFinder(head -> Y4mHeader.find(head));
    }
}
