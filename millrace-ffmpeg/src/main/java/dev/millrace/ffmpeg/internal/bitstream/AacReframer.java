package dev.millrace.ffmpeg.internal.bitstream;

import dev.millrace.caps.Bytes;
import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.ffmpeg.internal.stream.Packets;
import dev.millrace.ffmpeg.internal.stream.StreamCaps;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Account;
import dev.millrace.memory.Buffer;
import dev.millrace.time.ClockTime;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Adds and removes the ADTS headers of AAC. */
final class AacReframer extends Reframer {
    private static final String ADTS = "adts";
    private static final int HEADER = 7;
    private static final int FRAME_SAMPLES = 1024;
    private static final int LOW_COMPLEXITY = 2;
    private static final List<Integer> RATES = List.of(
            96_000, 88_200, 64_000, 48_000, 44_100, 32_000, 24_000, 22_050, 16_000, 12_000, 11_025, 8_000, 7_350);

    private final Account account;
    private boolean inputHasHeaders;
    private @Nullable Config config;

    private record Config(int objectType, int rateIndex, int layout) {
        Bytes toBytes() {
            int bits = objectType << 11 | rateIndex << 7 | layout << 3;
            return Bytes.of(new byte[] {(byte) (bits >> 8), (byte) bits});
        }

        int rate() {
            return rateIndex >= 0 && rateIndex < RATES.size() ? RATES.get(rateIndex) : 0;
        }
    }

    AacReframer(Account account) {
        this.account = account;
    }

    @Override
    List<String> formats() {
        return List.of(ADTS, "raw");
    }

    @Override
    public void configure(Structure caps, Caps wanted) {
        String given = caps.getString("stream-format").orElse(caps.has("codec_data") ? "raw" : ADTS);
        super.configure(caps.with("stream-format", given), wanted);
        inputHasHeaders = given.equals(ADTS);
        if (inputHasHeaders) {
            return;
        }
        Bits bits = caps.get("codec_data", Bytes.class)
                .map(data -> new Bits(data.toArray(), 0))
                .orElse(null);
        int channels = caps.getInt("channels").orElse(2);
        config = bits != null
                ? new Config(bits.read(5), bits.read(4), bits.read(4))
                : new Config(LOW_COMPLEXITY, RATES.indexOf(caps.getInt("rate").orElse(0)), Math.min(channels, 7));
    }

    @Override
    public @Nullable Structure caps() {
        Config known = config;
        if (known == null) {
            return null;
        }
        Structure caps = input().with("stream-format", format()).with("framed", true);
        caps = caps.getInt("mpegversion").isPresent() && format().equals(ADTS) ? caps : caps.with("mpegversion", 4);
        caps = caps.has("rate") ? caps : StreamCaps.withPositive(caps, "rate", known.rate());
        caps = caps.has("channels")
                ? caps
                : StreamCaps.withPositive(caps, "channels", known.layout() == 7 ? 8 : known.layout());
        return format().equals(ADTS)
                ? caps.without("codec_data")
                : caps.has("codec_data") ? caps : caps.with("codec_data", known.toBytes());
    }

    @Override
    public @Nullable Buffer convert(Buffer packet) {
        if (!inputHasHeaders) {
            return format().equals(ADTS) && config instanceof Config known ? withHeader(packet, known) : packet;
        }
        byte[] bytes = packet.toArray();
        Bits bits = new Bits(bytes, 0);
        int header = bytes.length > HEADER && (bytes[1] & 1) == 0 ? HEADER + 2 : HEADER;
        if (bytes.length <= header || (bits.read(16) & 0xfff6) != 0xfff0) {
            packet.close();
            return null;
        }
        Config found = new Config(bits.read(2) + 1, bits.read(4), bits.read(4) & 7);
        config = found;
        Buffer result = format().equals(ADTS)
                ? packet
                : replace(packet, Arrays.copyOfRange(bytes, header, bytes.length), account);
        return result.duration() != ClockTime.NONE || found.rate() == 0
                ? result
                : result.makeWritable().setDuration(Packets.nanos(FRAME_SAMPLES, found.rate()));
    }

    private Buffer withHeader(Buffer packet, Config known) {
        if (known.rate() == 0
                || (known.layout() == 0 && input().getInt("channels").orElse(0) > 2)) {
            packet.close();
            throw new PipelineException(
                    "ADTS cannot state this stream's rate or channel layout; keep it in MP4 or Matroska");
        }
        byte[] payload = packet.toArray();
        long size = (long) HEADER + payload.length;
        // High-efficiency streams are signalled by their low-complexity core.
        long profile = (known.objectType() <= 4 ? known.objectType() : LOW_COMPLEXITY) - 1L;
        long layout = known.layout() == 0 ? input().getInt("channels").orElse(2) : known.layout();
        long header = 0xfff1L << 40
                | (profile & 3) << 38
                | (long) known.rateIndex() << 34
                | layout << 30
                | size << 13
                | 0x7ff << 2;
        ByteBuffer frame = ByteBuffer.allocate((int) size);
        for (int i = HEADER - 1; i >= 0; i--) {
            frame.put((byte) (header >> (8 * i)));
        }
        return replace(packet, frame.put(payload).array(), account);
    }
}
