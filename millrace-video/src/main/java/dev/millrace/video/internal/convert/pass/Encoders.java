package dev.millrace.video.internal.convert.pass;

import dev.millrace.video.internal.convert.kernel.ByteMap;
import dev.millrace.video.internal.convert.kernel.Kernel;
import dev.millrace.video.internal.convert.kernel.Mix;
import dev.millrace.video.internal.convert.kernel.Packing;
import dev.millrace.video.internal.convert.kernel.Rows;
import java.util.List;

/** The last stages of a row, which end in the target's bytes. */
final class Encoders {
    private Encoders() {}

    /** One code value throughout. */
    static ByteRows constant(float value, Picture target, int width) {
        int stored = Math.clamp(Math.round(value), 0, target.maxCode()) << target.bitShift();
        byte[] row = Rows.bytes(width * target.sampleBytes());
        for (int i = 0; i < row.length; i++) {
            row[i] = (byte) (stored >> (8 * (i % target.sampleBytes())));
        }
        return _ -> row;
    }

    /** One row of floats as bytes. */
    static ByteRows narrowed(FloatRows input, float gain, float offset, int width) {
        byte[] out = Rows.bytes(width);
        return y -> {
            Kernel.NARROW.get().narrow(input.row(y), gain, offset, out, width);
            return out;
        };
    }

    /** A mix of three rows as the target's samples. */
    static ByteRows mixed(List<FloatRows> inputs, Mix mix, Picture target, int width) {
        byte[] out = Rows.bytes(width * target.sampleBytes());
        return y -> {
            float[] a = inputs.get(0).row(y);
            float[] b = inputs.get(1).row(y);
            float[] c = inputs.get(2).row(y);
            if (target.sampleBytes() == 1) {
                Kernel.MIX_TO_BYTES.get().mixToBytes(a, b, c, mix, out, width);
            } else {
                Kernel.MIX_TO_WORDS.get().mixToWords(a, b, c, mix, target.maxCode(), target.bitShift(), out, width);
            }
            return out;
        };
    }

    /** Three rows as pixels of four bytes. */
    static ByteRows packed(List<FloatRows> inputs, Packing packing, int width) {
        byte[] out = Rows.bytes(4 * width);
        return y -> {
            Kernel.PACK
                    .get()
                    .pack(
                            inputs.get(0).row(y),
                            inputs.get(1).row(y),
                            inputs.get(2).row(y),
                            packing,
                            out,
                            width);
            return out;
        };
    }

    /** Rows with their bytes rearranged, into groups of at most four. */
    static ByteRows shuffled(ByteRows input, ByteMap map, int groups) {
        byte[] out = Rows.bytes(4 * groups);
        return y -> {
            Kernel.SHUFFLE.get().shuffle(input.row(y), 0, map, out, groups);
            return out;
        };
    }

    /** Writes a channel's samples into the rows of its plane, which must belong to the caller. */
    static ByteRows woven(ByteRows plane, ByteRows samples, Channel channel, Picture target) {
        ByteMap map = ByteMap.respace(target.sampleBytes(), target.sampleBytes(), channel.step());
        int offset = target.offsetInSpan(channel);
        int width = target.width(channel);
        return y -> {
            byte[] out = plane.row(y);
            Kernel.WEAVE.get().weave(samples.row(y), map, out, offset, width);
            return out;
        };
    }
}
