package dev.millrace.audio.internal.raw;

import dev.millrace.audio.AudioFormat;
import dev.millrace.node.Property;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The {@code pcm-format} property, with every spelling that GStreamer has: {@code s16le}, {@code s16} or {@code 4}. */
final class PcmFormatProperty {
    static final Property<AudioFormat> PROPERTY = Property.of(
            "pcm-format",
            AudioFormat.class,
            AudioFormat.S16LE,
            "The format of PCM samples, such as u8, s16le, s24be, s24-32le or f32le",
            PcmFormatProperty::parse);

    private static final int FIRST_NUMBER = 2;
    private static final String BY_NUMBER =
            "s8 u8 s16le s16be u16le u16be s24-32le s24-32be u24-32le u24-32be s32le s32be u32le u32be"
                    + " s24le s24be u24le u24be s20le s20be u20le u20be s18le s18be u18le u18be f32le f32be f64le f64be";

    private PcmFormatProperty() {}

    private static AudioFormat parse(String text) {
        List<String> names = Arrays.asList(BY_NUMBER.split(" ", -1));
        int index = text.matches("[0-9]{1,2}") ? Integer.parseInt(text) - FIRST_NUMBER : -1;
        String name = (index >= 0 && index < names.size() ? names.get(index) : text)
                .toUpperCase(Locale.ROOT)
                .replace('-', '_')
                .replace("GST_AUDIO_FORMAT_", "");
        String ending = ByteOrder.nativeOrder().equals(ByteOrder.BIG_ENDIAN) ? "BE" : "LE";
        return AudioFormat.find(name)
                .or(() -> AudioFormat.find(name + ending))
                .orElseThrow(() ->
                        new IllegalArgumentException("\"" + text + "\" is not one of " + String.join(", ", names)));
    }
}
