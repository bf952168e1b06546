package dev.millrace.ffmpeg.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.caps.Caps;
import dev.millrace.ffmpeg.internal.find.MediaTypes;
import dev.millrace.registry.ElementFactory;
import dev.millrace.registry.Registry;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MediaTypesTest {
    @ParameterizedTest
    @CsvSource({
        "V, openh264enc ! mp4mux faststart=true, qtdemux",
        "V, openh264enc ! matroskamux, matroskademux",
        "V, openh264enc ! mpegtsmux, tsdemux",
        "V, openh264enc ! mpegtsmux m2ts-mode=true, tsdemux",
        "V, openh264enc ! flvmux, flvdemux",
        "V, openh264enc ! avimux, avidemux",
        "V, openh264enc, h264parse",
        "V, jpegenc snapshot=true, jpegparse",
        "V, videoconvert ! pngenc snapshot=true, pngparse",
        "A, opusenc ! oggmux, oggdemux",
        "A, flacenc, flacparse",
        "A, lamemp3enc, mpegaudioparse",
        "A, avenc_mp2, mpegaudioparse",
        "A, avenc_ac3, ac3parse",
        "A, 'avenc_aac ! audio/mpeg,stream-format=adts', aacparse",
    })
    void contentLeadsToItsReader(String source, String writer, String reader) {
        byte[] bytes = Clips.bytes(Clips.collect((source.equals("V") ? Clips.VIDEO : Clips.SOUND) + " ! " + writer));
        Caps type = new MediaTypes()
                .find(Arrays.copyOf(bytes, Math.min(bytes.length, 4096)))
                .orElseThrow()
                .caps();
        assertThat(Stream.of("Demuxer", "Parser")
                        .flatMap(kind -> Registry.getDefault().candidates(kind, type).stream())
                        .map(ElementFactory::name))
                .containsExactly(reader);
    }

    @Test
    void noiseAndTextAreNothing() {
        Random random = new Random(1);
        for (int round = 0; round < 200; round++) {
            byte[] noise = new byte[random.nextInt(16_384)];
            random.nextBytes(noise);
            assertThat(new MediaTypes().find(noise)).isEmpty();
        }
        assertThat(new MediaTypes().find("G".repeat(4096).getBytes(StandardCharsets.US_ASCII)))
                .isEmpty();
    }
}
