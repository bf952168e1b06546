package dev.millrace.gl.internal;

import dev.millrace.gl.internal.driver.Device;
import dev.millrace.gl.internal.driver.TextureAllocator;
import dev.millrace.memory.Allocators;
import dev.millrace.registry.ElementFactory;
import dev.millrace.registry.Plugin;
import dev.millrace.registry.Registry;

/** Registers the GL elements and the allocator of GL memory. OpenGL is loaded when one of them is first used. */
public final class GlPlugin implements Plugin {
    public GlPlugin() {}

    @Override
    public void register(Registry registry) {
        if (Allocators.find(TextureAllocator.TYPE).isEmpty()) {
            Allocators.register(TextureAllocator.TYPE, new TextureAllocator(new Device()));
        }
        registry.register(ElementFactory.of("glupload", "Filter/Video", "Puts frames into GL textures", GlUpload::new)
                // Above gldownload, whose pads also fit, when an error suggests what to insert.
                .withRank(ElementFactory.RANK_MARGINAL));
        registry.register(ElementFactory.of(
                "gldownload", "Filter/Video", "Brings frames back from GL textures", GlDownload::new));
        registry.register(ElementFactory.of(
                        "glcolorconvert",
                        "Filter/Converter/Video",
                        "Changes the pixel format of textures",
                        GlColorConvert::new)
                .withConvertedFields("format", "colorimetry", "chroma-site"));
        registry.register(
                ElementFactory.of("glcolorscale", "Filter/Effect/Video", "Resizes textures", GlColorScale::new)
                        .withConvertedFields("width", "height", "pixel-aspect-ratio"));
        registry.register(
                ElementFactory.of("glvideoflip", "Filter/Effect/Video", "Turns or mirrors textures", GlVideoFlip::new));
        registry.register(ElementFactory.of(
                "glshader", "Filter/Effect/Video", "Runs your GLSL shader on textures", GlShader::new));
        registry.registerUnavailable("gltestsrc", "use videotestsrc ! glupload");
        registry.registerUnavailable("glvideomixer", "use compositor, with gldownload before it");
    }
}
