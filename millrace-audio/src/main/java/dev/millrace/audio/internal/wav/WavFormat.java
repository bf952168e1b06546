package dev.millrace.audio.internal.wav;

import dev.millrace.audio.AudioFormat;
import dev.millrace.audio.AudioInfo;
import dev.millrace.audio.AudioLayout;
import dev.millrace.audio.internal.frames.ChannelOrder;
import dev.millrace.audio.internal.frames.Units;
import dev.millrace.caps.Bitmask;
import dev.millrace.caps.Bytes;
import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/** What a {@code fmt} chunk says. Immutable. */
final class WavFormat {
    static final int PCM = 1;
    static final int FLOAT = 3;
    static final int ALAW = 6;
    static final int MULAW = 7;
    static final int EXTENSIBLE = 0xfffe;
    private static final int MS_ADPCM = 2;
    private static final int IMA_ADPCM = 0x11;
    private static final int GSM = 0x31;
    private static final int GSM_BLOCK_SIZE = 65;
    private static final int GSM_BLOCK_FRAMES = 320;

    private static final Map<Integer, String> CODECS = Map.ofEntries(
            Map.entry(MS_ADPCM, "audio/x-adpcm,layout=microsoft"),
            Map.entry(ALAW, "audio/x-alaw"),
            Map.entry(MULAW, "audio/x-mulaw"),
            Map.entry(IMA_ADPCM, "audio/x-adpcm,layout=dvi"),
            Map.entry(0x20, "audio/x-adpcm,layout=yamaha"),
            Map.entry(0x22, "audio/x-truespeech"),
            Map.entry(GSM, "audio/ms-gsm"),
            Map.entry(0x45, "audio/x-adpcm,layout=g726"),
            Map.entry(0x50, "audio/mpeg,mpegversion=1,layer=2"),
            Map.entry(0x55, "audio/mpeg,mpegversion=1,layer=3"),
            Map.entry(0x61, "audio/x-adpcm,layout=dk4"),
            Map.entry(0x62, "audio/x-adpcm,layout=dk3"),
            Map.entry(0x64, "audio/x-adpcm,layout=g726"),
            Map.entry(0xff, "audio/mpeg,mpegversion=4"),
            Map.entry(0x160, "audio/x-wma,wmaversion=1"),
            Map.entry(0x161, "audio/x-wma,wmaversion=2"),
            Map.entry(0x162, "audio/x-wma,wmaversion=3"),
            Map.entry(0x270, "audio/x-vnd.sony.atrac3"),
            Map.entry(0x28f, "audio/G722"),
            Map.entry(0x2000, "audio/x-ac3"),
            Map.entry(0x2001, "audio/x-dts"));

    final Caps caps;
    final Units units;

    /** The bytes of one sample if a block is one frame; 0 for a compressed stream. */
    final int sampleSize;

    final ChannelOrder order;

    private final int tag;
    private final int channels;
    private final int rate;
    private final long byteRate;
    private final int blockAlign;
    private final int bits;

    /** Reads a chunk's body; throws {@link IllegalArgumentException} with what is wrong with it. */
    WavFormat(ByteBuffer chunk) {
        if (chunk.limit() < 14) {
            throw new IllegalArgumentException("its fmt chunk has only " + chunk.limit() + " bytes");
        }
        boolean extensible = chunk.getChar(0) == EXTENSIBLE && chunk.limit() >= 40;
        tag = extensible ? subFormat(chunk) : chunk.getChar(0);
        channels = chunk.getChar(2);
        long claimedRate = Integer.toUnsignedLong(chunk.getInt(4));
        if (channels < 1 || channels > AudioInfo.MAX_CHANNELS || claimedRate < 1 || claimedRate > AudioInfo.MAX_RATE) {
            throw new IllegalArgumentException(
                    "its header gives " + channels + " channels at " + claimedRate + " Hz, and the limits are 1 to "
                            + AudioInfo.MAX_CHANNELS + " channels at 1 to " + AudioInfo.MAX_RATE + " Hz");
        }
        rate = (int) claimedRate;
        byteRate = Integer.toUnsignedLong(chunk.getInt(8));
        blockAlign = chunk.getChar(12);
        bits = chunk.limit() >= 16 ? chunk.getChar(14) : 0;
        order = new ChannelOrder(WavSpeakers.positions(extensible ? chunk.getInt(20) : 0, channels));
        if (tag == PCM || tag == FLOAT) {
            AudioInfo info =
                    AudioInfo.of(sampleFormat(chunk.order()), rate, channels).withChannelMask(order.mask());
            caps = info.toCaps();
            sampleSize = info.format().bytesPerSample();
        } else {
            caps = Caps.of(codec(chunk, extensible ? 40 : 18));
            sampleSize = tag == ALAW || tag == MULAW ? 1 : 0;
        }
        units = sampleSize > 0 ? Units.ofFrames(rate, sampleSize * channels) : blockUnits();
    }

    /** Every type that a WAV file can give. */
    static Caps allCaps() {
        List<Structure> all =
                new ArrayList<>(AudioInfo.templateCaps(AudioLayout.INTERLEAVED).structures());
        for (String codec : new TreeSet<>(CODECS.values())) {
            all.add(Structure.parse(codec));
        }
        return Caps.of(all);
    }

    /** The tag is the low half of the GUID's first number, which some big-endian writers swap by halves. */
    private static int subFormat(ByteBuffer chunk) {
        return chunk.getChar(24) | chunk.getChar(26);
    }

    /** Fewer bits than the container has lie at its top, so the container is the format. */
    private AudioFormat sampleFormat(ByteOrder byteOrder) {
        int needed = Math.ceilDiv(bits, 8);
        boolean trusted = blockAlign % channels == 0
                && blockAlign / channels >= needed
                && (byteRate == (long) rate * blockAlign || bits % 16 != 0 || bits == 0);
        int width = 8 * (trusted ? blockAlign / channels : needed);
        String kind = tag == FLOAT ? "F" : width == 8 ? "U" : "S";
        String ending = width == 8 ? "" : byteOrder.equals(ByteOrder.BIG_ENDIAN) ? "BE" : "LE";
        return AudioFormat.find(kind + width + ending)
                .orElseThrow(() -> new IllegalArgumentException(
                        "its " + width + "-bit " + (tag == FLOAT ? "floating-point" : "integer")
                                + " samples are not supported; integers have up to 32 bits, and floats 32 or 64"));
    }

    private Structure codec(ByteBuffer chunk, int extraStart) {
        String type = CODECS.get(tag);
        if (type == null) {
            throw new IllegalArgumentException(
                    "its codec 0x" + Integer.toHexString(tag) + " is not supported; convert it to PCM first");
        }
        Structure fields = Structure.parse(type).with("rate", rate).with("channels", channels);
        if (channels > 2) {
            fields = fields.with("channel-mask", new Bitmask(order.mask()));
        }
        if (tag == ALAW || tag == MULAW) {
            return fields;
        }
        fields = fields.with("block_align", Math.max(1, blockAlign))
                .with("bitrate", Math.clamp(byteRate * 8, 0, Integer.MAX_VALUE));
        fields = bits > 0 ? fields.with("depth", bits) : fields;
        if (chunk.limit() > extraStart && tag != 0x50 && tag != 0x55) {
            byte[] extra = new byte[chunk.limit() - extraStart];
            chunk.get(extraStart, extra);
            fields = fields.with("codec_data", Bytes.of(extra));
        }
        return fields;
    }

    private Units blockUnits() {
        if (tag == GSM) {
            return new Units(rate, GSM_BLOCK_SIZE, GSM_BLOCK_FRAMES, GSM_BLOCK_SIZE);
        }
        // An ADPCM block starts with whole samples and the predictor's state for each channel.
        int frames = switch (tag) {
            case IMA_ADPCM -> (blockAlign / channels - 4) * 8 / (bits == 0 ? 4 : bits) + 1;
            case MS_ADPCM -> (blockAlign / channels - 7) * 2 + 2;
            default -> 0;
        };
        if (frames > 0 && blockAlign > 0) {
            return new Units(rate, blockAlign, frames, blockAlign);
        } else if (byteRate == 0 || tag == IMA_ADPCM || tag == MS_ADPCM) {
            throw new IllegalArgumentException("its header gives blocks of " + blockAlign + " bytes at " + byteRate
                    + " bytes a second, which cannot be");
        }
        return new Units(rate, byteRate, rate, Math.max(1, blockAlign));
    }
}
