package dev.millrace.audio.internal.wav;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.registry.TypeFinder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;

/** Recognises WAV in its RIFF, RIFX, RF64 and BW64 forms. */
public final class WavTypeFinder implements TypeFinder {
    static final int SIGNATURE_SIZE = 12;

    public WavTypeFinder() {}

    @Override
    public Optional<Match> find(byte[] head) {
        return isWav(head) ? Optional.of(new Match(Caps.of(Structure.of("audio/x-wav")), 100)) : Optional.empty();
    }

    static boolean isWav(byte[] head) {
        return head.length >= SIGNATURE_SIZE
                && List.of("RIFF", "RIFX", "RF64", "BW64").contains(id(head, 0))
                && id(head, 8).equals("WAVE");
    }

    /** The four characters at an offset. */
    static String id(byte[] bytes, int offset) {
        return new String(bytes, offset, 4, StandardCharsets.ISO_8859_1);
    }
}
