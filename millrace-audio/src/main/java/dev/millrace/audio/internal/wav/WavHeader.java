package dev.millrace.audio.internal.wav;

import dev.millrace.audio.AudioInfo;
import dev.millrace.audio.internal.frames.ChannelOrder;
import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.graph.PipelineException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;

/** The bytes that go before the samples. Their length is the same whatever the sizes in them. Immutable. */
final class WavHeader {
    private static final long LARGEST_SIZE = 0xfffffffeL;
    private static final int UNKNOWN = -1;
    private static final int DS64_SIZE = 28;

    /** What follows the format tag in the GUID of an extensible header. */
    private static final String GUID_TAIL = "000000001000800000aa00389b71";

    final int sampleSize;
    final ChannelOrder order;
    private final int tag;
    private final int rate;
    private final int channels;
    private final int mask;
    private final boolean extensible;

    WavHeader(Caps caps) {
        Structure fields = caps.structure(0);
        boolean raw = fields.name().equals(AudioInfo.MEDIA_TYPE);
        AudioInfo info = AudioInfo.fromCaps(
                raw ? caps : Caps.of(fields.withName(AudioInfo.MEDIA_TYPE).with("format", "U8")));
        tag = raw
                ? (info.format().isFloat() ? WavFormat.FLOAT : WavFormat.PCM)
                : fields.name().equals("audio/x-alaw") ? WavFormat.ALAW : WavFormat.MULAW;
        rate = info.rate();
        channels = info.channels();
        sampleSize = info.format().bytesPerSample();
        mask = WavSpeakers.mask(info.positions());
        order = new ChannelOrder(WavSpeakers.positions(mask, channels));
        extensible = channels > 2 || (channels == 2 && mask != 0 && mask != 3);
        if (info.bytesPerFrame() * (long) rate > LARGEST_SIZE) {
            throw new PipelineException("WAV cannot hold over 4 GiB a second; lower the rate or the channels");
        }
    }

    /** Whether a stream with the other header can go on in the same file. */
    boolean matches(WavHeader other) {
        return Arrays.equals(format(), other.format());
    }

    /**
     * Makes the header.
     *
     * @param dataSize the bytes of samples, or -1 if that is not known
     * @param trailerSize the bytes after them
     * @param tags a whole chunk to put in
     * @param form what it may be
     */
    byte[] toBytes(long dataSize, long trailerSize, byte[] tags, Form form) {
        byte[] format = format();
        boolean fact = tag != WavFormat.PCM;
        int length =
                12 + (form == Form.RIFF ? 0 : 8 + DS64_SIZE) + 8 + format.length + (fact ? 12 : 0) + tags.length + 8;
        long riffSize = dataSize < 0 ? UNKNOWN : length - 8 + dataSize + trailerSize;
        long frames = dataSize < 0 ? UNKNOWN : dataSize / ((long) sampleSize * channels);
        boolean large = form == Form.RF64 || riffSize > LARGEST_SIZE;
        ByteBuffer header = ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
        header.put(id(large ? "RF64" : "RIFF"))
                .putInt(large ? UNKNOWN : (int) riffSize)
                .put(id("WAVE"));
        if (large) {
            // Readers take zeros here for sizes that are not known.
            header.put(id("ds64"))
                    .putInt(DS64_SIZE)
                    .putLong(Math.max(0, riffSize))
                    .putLong(Math.max(0, dataSize))
                    .putLong(Math.max(0, frames))
                    .putInt(0);
        } else if (form == Form.EITHER) {
            header.put(id("JUNK")).putInt(DS64_SIZE).put(new byte[DS64_SIZE]);
        }
        header.put(id("fmt ")).putInt(format.length).put(format);
        if (fact) {
            header.put(id("fact")).putInt(4).putInt(large ? UNKNOWN : (int) frames);
        }
        return header.put(tags)
                .put(id("data"))
                .putInt(large ? UNKNOWN : (int) dataSize)
                .array();
    }

    private byte[] format() {
        int size = extensible ? 40 : tag == WavFormat.PCM ? 16 : 18;
        int frameSize = sampleSize * channels;
        ByteBuffer format = ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
        format.putChar((char) (extensible ? WavFormat.EXTENSIBLE : tag))
                .putChar((char) channels)
                .putInt(rate)
                .putInt(rate * frameSize)
                .putChar((char) frameSize)
                .putChar((char) (8 * sampleSize));
        if (extensible) {
            format.putChar((char) (size - 18))
                    .putChar((char) (8 * sampleSize))
                    .putInt(mask)
                    .putChar((char) tag)
                    .put(HexFormat.of().parseHex(GUID_TAIL));
        }
        return format.array();
    }

    private static byte[] id(String text) {
        return text.getBytes(StandardCharsets.US_ASCII);
    }

    enum Form {
        /** For a header that is never rewritten. */
        RIFF,
        RF64,
        /** RIFF with room to become RF64. */
        EITHER
    }
}
