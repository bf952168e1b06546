package dev.millrace.audio.internal.convert;

import dev.millrace.audio.AudioInfo;
import dev.millrace.audio.internal.frames.FrameCodec;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/** The steps between two formats, run on a cacheful of frames at a time. */
final class Conversion {
    final AudioInfo in;
    final AudioInfo out;
    final FrameCodec writer;
    private final FrameCodec reader;
    private final ChannelMixer mixer;
    private final @Nullable Dither dither;
    private final int run;
    private final double[] unmixed;
    private final double[] mixed;

    Conversion(AudioInfo in, AudioInfo out, ChannelMixer mixer, @Nullable Dither dither) {
        this.in = in;
        this.out = out;
        this.mixer = mixer;
        this.dither = dither;
        reader = new FrameCodec(in);
        writer = new FrameCodec(out);
        run = FrameCodec.runLength(Math.max(in.channels(), out.channels()));
        unmixed = new double[run * in.channels()];
        mixed = mixer.isIdentity() ? unmixed : new double[run * out.channels()];
    }

    /** Whether each output frame takes the very bytes of its input frame. */
    boolean keepsPlaces() {
        return in.layout() == out.layout()
                && in.channels() == out.channels()
                && in.bytesPerFrame() == out.bytesPerFrame();
    }

    void convert(MemorySegment source, MemorySegment target, int frames) {
        for (int done = 0; done < frames; done += run) {
            int count = Math.min(run, frames - done);
            reader.read(source, done, unmixed, count);
            if (!mixer.isIdentity()) {
                mixer.mix(unmixed, mixed, count);
            }
            if (dither != null) {
                dither.apply(mixed, count);
            }
            writer.write(mixed, count, target, done);
        }
    }
}
