package dev.millrace.gl.internal.driver;

import dev.millrace.caps.CapsFeatures;
import dev.millrace.memory.Account;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.Memory;
import dev.millrace.video.VideoFormat;
import dev.millrace.video.VideoFrame;
import dev.millrace.video.VideoInfo;
import dev.millrace.video.VideoMeta;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;

/** Whole video frames as GL memory, with one texture for each plane. */
public final class VideoTextures {
    /** The formats whose every plane is a grid of equal texels of 8-bit channels, the preferred first. */
    public static final List<VideoFormat> FORMATS = List.of(
            VideoFormat.RGBA,
            VideoFormat.BGRA,
            VideoFormat.RGBx,
            VideoFormat.BGRx,
            VideoFormat.ARGB,
            VideoFormat.ABGR,
            VideoFormat.xRGB,
            VideoFormat.xBGR,
            VideoFormat.RGB,
            VideoFormat.BGR,
            VideoFormat.GBR,
            VideoFormat.AYUV,
            VideoFormat.Y444,
            VideoFormat.Y42B,
            VideoFormat.NV16,
            VideoFormat.I420,
            VideoFormat.YV12,
            VideoFormat.NV12,
            VideoFormat.NV21,
            VideoFormat.A420,
            VideoFormat.GRAY8);

    public static final CapsFeatures FEATURES = CapsFeatures.of("memory:GLMemory");

    private VideoTextures() {}

    /** A frame of zeros in the default layout. */
    public static Buffer allocate(Device device, VideoInfo info, Account account) {
        return assemble(
                info, plane -> Texture.allocate(device, Shape.of(info, plane), planeSize(info, plane), account));
    }

    /** A frame on the bytes of another, which it takes ownership of. */
    public static Buffer wrap(Device device, VideoInfo info, Buffer system, Account account) {
        try (system) {
            // Says why a buffer is too small.
            VideoFrame.read(system, info).close();
            VideoMeta layout = system.meta(VideoMeta.class).orElse(info.layout());
            return assemble(info, plane -> {
                        Shape shape = Shape.of(info, plane).withStride(layout.stride(plane));
                        long from = layout.offset(plane);
                        long length = layout.equals(info.layout()) ? planeSize(info, plane) : shape.size();
                        try (Buffer part = system.region(from, Math.min(length, system.size() - from))) {
                            Memory bytes = part.memories().size() == 1
                                    ? part.memories().getFirst().retain()
                                    : Memory.merge(part.memories());
                            return Texture.wrap(
                                    device,
                                    shape.channels(),
                                    shape.width(),
                                    shape.height(),
                                    shape.stride(),
                                    bytes,
                                    account);
                        }
                    })
                    .copyMetadata(system);
        }
    }

    /** A frame on existing textures. Unless one is refused, {@code onRelease} runs once, when all are released. */
    public static Buffer wrap(Device device, VideoInfo info, int[] ids, Runnable onRelease, Account account) {
        if (ids.length != info.format().planes()) {
            throw new IllegalArgumentException(
                    info.format() + " needs " + info.format().planes() + " textures, not " + ids.length);
        }
        AtomicInteger left = new AtomicInteger(ids.length);
        Runnable releaseOne = () -> {
            if (left.decrementAndGet() == 0) {
                onRelease.run();
            }
        };
        return assemble(
                info,
                plane -> Texture.wrap(
                        device, Shape.of(info, plane), planeSize(info, plane), ids[plane], releaseOne, account));
    }

    /** The textures of a frame, if it has one of the right shape on this device for each plane; else none. */
    public static List<Texture> of(Buffer buffer, VideoInfo info, Device device) {
        List<Texture> textures = new ArrayList<>();
        if (buffer.memories().size() != info.format().planes()) {
            return List.of();
        }
        for (Memory memory : buffer.memories()) {
            Texture texture = memory.storage(Texture.class).orElse(null);
            Shape wanted = Shape.of(info, textures.size());
            if (texture == null
                    || !texture.device().equals(device)
                    || memory.size() != texture.size()
                    || texture.shape().channels() != wanted.channels()
                    || texture.shape().width() != wanted.width()
                    || texture.shape().height() != wanted.height()) {
                return List.of();
            }
            textures.add(texture);
        }
        return textures;
    }

    private static long planeSize(VideoInfo info, int plane) {
        return (plane + 1 < info.format().planes() ? info.offset(plane + 1) : info.size()) - info.offset(plane);
    }

    private static Buffer assemble(VideoInfo info, IntFunction<Memory> planes) {
        long[] offsets = new long[info.format().planes()];
        int[] strides = new int[offsets.length];
        Buffer buffer = Buffer.empty();
        try {
            for (int plane = 0; plane < offsets.length; plane++) {
                Memory memory = planes.apply(plane);
                offsets[plane] = buffer.size();
                strides[plane] =
                        memory.storage(Texture.class).orElseThrow().shape().stride();
                buffer.append(memory);
            }
            return buffer.addMeta(VideoMeta.of(offsets, strides));
        } catch (RuntimeException e) {
            buffer.close();
            throw e;
        }
    }
}
