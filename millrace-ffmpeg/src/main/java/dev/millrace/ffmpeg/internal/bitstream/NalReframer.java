package dev.millrace.ffmpeg.internal.bitstream;

import dev.millrace.caps.Bytes;
import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.memory.Account;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.time.ClockTime;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Converts H.264 and H.265 between start codes and length prefixes, and puts parameter sets where they are needed. */
final class NalReframer extends Reframer {
    private static final String BYTE_STREAM = "byte-stream";

    private final boolean h265;
    private final Account account;
    private final int configInterval;
    private final ParameterSets sets;
    private int inputLengthSize;
    private int prefixSize;
    private @Nullable Structure output;

    /** The sets differ from those in the first caps, which are all that a container may have kept. */
    private boolean changed;

    private boolean announced;
    private long lastSent = ClockTime.NONE;

    NalReframer(boolean h265, Account account, int configInterval) {
        this.h265 = h265;
        this.account = account;
        this.configInterval = configInterval;
        this.sets = new ParameterSets(h265);
    }

    @Override
    List<String> formats() {
        return h265 ? List.of(BYTE_STREAM, "hvc1", "hev1") : List.of(BYTE_STREAM, "avc", "avc3");
    }

    @Override
    public void configure(Structure caps, Caps wanted) {
        byte[] data = caps.get("codec_data", Bytes.class).map(Bytes::toArray).orElseGet(() -> new byte[0]);
        String given = caps.getString("stream-format")
                .orElse(data.length > 0 && data[0] == 1 ? formats().get(1) : BYTE_STREAM);
        super.configure(caps.with("stream-format", given), wanted);
        inputLengthSize = given.equals(BYTE_STREAM) ? 0 : sets.lengthSize(data);
        if (prefixSize == 0) {
            prefixSize = inputLengthSize == 0 ? 4 : inputLengthSize;
        }
        (inputLengthSize == 0 ? NalUnits.split(data, 0) : sets.read(data)).forEach(this::note);
        output = null;
    }

    private int outputLengthSize() {
        return format().equals(BYTE_STREAM) ? 0 : prefixSize;
    }

    private void note(byte[] unit) {
        if (sets.isSet(unit) && sets.add(unit)) {
            changed |= announced;
            output = null;
        }
    }

    @Override
    public @Nullable Structure caps() {
        if (output == null) {
            Structure framed = input().with("stream-format", format())
                    .with("alignment", "au")
                    .with("parsed", true);
            if (outputLengthSize() == 0) {
                output = framed.without("codec_data");
            } else if (inputLengthSize == prefixSize && framed.has("codec_data")) {
                output = framed;
            } else if (sets.isComplete()) {
                output = framed.with("codec_data", Bytes.of(sets.toRecord(prefixSize)));
            }
        }
        return output;
    }

    @Override
    public @Nullable Buffer convert(Buffer packet) {
        boolean key = !packet.has(BufferFlag.DELTA_UNIT);
        int lengthSize = outputLengthSize();
        if (packet.has(BufferFlag.DISCONT)) {
            lastSent = ClockTime.NONE;
        }
        if (inputLengthSize == lengthSize && caps() != null && (!key || (lengthSize > 0 && !needsSets(packet)))) {
            announced = true;
            return packet;
        }
        List<byte[]> units = NalUnits.split(packet.toArray(), inputLengthSize);
        units.forEach(this::note);
        if (key && needsSets(packet)) {
            lastSent = Math.max(0, packet.pts());
            if (units.stream().noneMatch(sets::isSequenceSet)) {
                units.addAll(!units.isEmpty() && sets.isDelimiter(units.getFirst()) ? 1 : 0, sets.all());
            }
        } else if (lengthSize > 0 && !changed) {
            units.removeIf(sets::isSet);
        }
        announced |= sets.isComplete();
        if (units.isEmpty() || caps() == null) {
            packet.close();
            return null;
        }
        return replace(packet, NalUnits.join(units, lengthSize), account);
    }

    private boolean needsSets(Buffer keyFrame) {
        boolean inBand = !format().equals(formats().get(1));
        boolean due = lastSent == ClockTime.NONE
                ? inBand || configInterval > 0
                : configInterval > 0 && keyFrame.pts() - lastSent >= configInterval * ClockTime.SECOND;
        return changed || due || configInterval < 0 || (inBand && input().has("codec_data"));
    }
}
