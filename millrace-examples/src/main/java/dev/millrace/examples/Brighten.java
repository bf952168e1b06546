package dev.millrace.examples;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import dev.millrace.node.Property;
import dev.millrace.video.VideoFilter;
import dev.millrace.video.VideoFormat;
import dev.millrace.video.VideoFrame;
import java.lang.foreign.MemorySegment;
import java.util.function.Supplier;

/** Makes pictures lighter or darker: {@code videotestsrc ! brighten amount=40 ! fakesink}. */
final class Brighten extends VideoFilter.InPlace {
    static final Property<Integer> AMOUNT = Property.ofInt("amount", 20, "What to add to each pixel's luma")
            .withRange(-255, 255)
            .asControllable();

    private final Supplier<Integer> amount = declare(AMOUNT);

    Brighten() {
        super(VideoFormat.I420, VideoFormat.NV12);
    }

    @Override
    protected void filter(VideoFrame frame) {
        MemorySegment luma = frame.plane(0);
        int step = amount.get();
        for (int y = 0; y < frame.height(); y++) {
            long row = (long) y * frame.stride(0);
            for (long at = row; at < row + frame.width(); at++) {
                int value = Byte.toUnsignedInt(luma.get(JAVA_BYTE, at)) + step;
                luma.set(JAVA_BYTE, at, (byte) Math.clamp(value, 0, 255));
            }
        }
    }
}
