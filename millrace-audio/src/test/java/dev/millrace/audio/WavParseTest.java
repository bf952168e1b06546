package dev.millrace.audio;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.Millrace;
import dev.millrace.base.ByteSource;
import dev.millrace.caps.Caps;
import dev.millrace.graph.Element;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import dev.millrace.message.Message;
import dev.millrace.message.TagMessage;
import dev.millrace.message.WarningMessage;
import dev.millrace.query.ConvertQuery;
import dev.millrace.query.FormatsQuery;
import dev.millrace.registry.Registry;
import dev.millrace.time.Format;
import dev.millrace.time.Seek;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WavParseTest {
    private static final byte[] DATA = Riff.text("\1\2\3\4\5\6\7\10\11\12\13\14");

    @TempDir
    Path folder;

    /** How the bytes arrive. */
    private enum Way {
        PULLED,
        SHORT_READS_OF_UNKNOWN_LENGTH,
        PUSHED_FROM_A_FILE
    }

    @SuppressWarnings("ArrayRecordComponent") // Results are never compared.
    private record Result(Optional<Caps> caps, byte[] data, Map<String, Object> tags, String warnings, String error) {}

    /** Gives a few bytes at a time, cannot seek, and fails after its last byte if asked to. */
    private static final class Trickle extends ByteSource {
        private final byte[] bytes;
        private final boolean fails;

        Trickle(byte[] bytes, boolean fails) {
            this.bytes = bytes;
            this.fails = fails;
        }

        @Override
        protected Buffer read(long offset, int size) throws IOException {
            if (offset >= bytes.length && fails) {
                throw new IOException("the disk is gone");
            }
            return offset >= bytes.length
                    ? null
                    : Buffer.copyOf(Arrays.copyOfRange(
                            bytes, (int) offset, (int) Math.min(bytes.length, offset + 1 + offset % 7)));
        }
    }

    private Path save(byte[] file) {
        try {
            return Files.write(folder.resolve("in.wav"), file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Result parse(byte[] file, Way way, String settings) {
        return parse(
                switch (way) {
                    case PULLED -> Millrace.parseBin("filesrc location=?", save(file));
                    case PUSHED_FROM_A_FILE -> Millrace.parseBin("filesrc blocksize=5 location=? ! queue", save(file));
                    case SHORT_READS_OF_UNKNOWN_LENGTH -> new Trickle(file, false);
                },
                settings);
    }

    private static Result parse(Element source, String settings) {
        try (Pipeline pipeline =
                Millrace.parse("wavparse name=parser " + settings + " ! appsink name=out sync=false")) {
            pipeline.add(source).link(pipeline.element("parser", Element.class));
            List<Message> messages = new CopyOnWriteArrayList<>();
            pipeline.bus().addSyncHandler(message -> !messages.add(message));
            ByteArrayOutputStream data = new ByteArrayOutputStream();
            List<Caps> caps = new ArrayList<>();
            String error = "";
            try {
                pipeline.play();
                pipeline.element("out", dev.millrace.elements.AppSink.class).forEach(sample -> {
                    caps.add(sample.caps());
                    data.writeBytes(sample.buffer().toArray());
                });
                pipeline.awaitEnd(Duration.ofSeconds(30));
            } catch (PipelineException e) {
                error = e.getMessage();
            }
            assertThat(pipeline.account().peakBytes()).isLessThan(4 << 20);
            Map<String, Object> tags = new HashMap<>();
            messages.stream()
                    .filter(TagMessage.class::isInstance)
                    .forEach(
                            message -> tags.putAll(((TagMessage) message).tags().fields()));
            return new Result(
                    caps.stream().findFirst(),
                    data.toByteArray(),
                    tags,
                    messages.stream()
                            .filter(WarningMessage.class::isInstance)
                            .toList()
                            .toString(),
                    error);
        }
    }

    private void reads(Riff file, String caps, byte[] data) {
        assertThat(Registry.getDefault().findType(file.toArray()).orElseThrow().caps())
                .hasToString("audio/x-wav");
        for (Way way : Way.values()) {
            Result result = parse(file.toArray(), way, "");
            assertThat(result.error).as("%s", way).isEmpty();
            assertThat(result.data).as("%s", way).isEqualTo(data);
            assertThat(result.caps.orElseThrow()).matches(Caps.parse(caps)::canIntersect, caps);
        }
    }

    private static Riff mono16(String signature) {
        return new Riff(signature).format(1, 1, 2, 16);
    }

    @Test
    void readsEverySampleFormat() {
        reads(
                new Riff("RIFF").format(1, 2, 2, 8).chunk("data", DATA),
                "audio/x-raw,format=U8,channels=2,rate=1000",
                DATA);
        reads(new Riff("RIFF").format(1, 1, 2, 12).chunk("data", DATA), "audio/x-raw,format=S16LE", DATA);
        reads(new Riff("RIFF").format(1, 2, 6, 20).chunk("data", DATA), "audio/x-raw,format=S24LE", DATA);
        reads(new Riff("RIFX").format(3, 1, 4, 32).chunk("data", DATA), "audio/x-raw,format=F32BE", DATA);
        reads(new Riff("RIFX").extensible(1, 32, 24, 4).chunk("data", DATA), "audio/x-raw,format=S32BE", DATA);
        reads(new Riff("RIFF").format(1, 1, 0, 16).chunk("data", DATA), "audio/x-raw,format=S16LE", DATA);
    }

    @Test
    void namesCompressedStreams() {
        reads(new Riff("RIFF").format(7, 1, 1, 8).chunk("data", DATA), "audio/x-mulaw,rate=1000,channels=1", DATA);
        reads(
                new Riff("RIFF").format(0x11, 1, 8, 4).chunk("data", DATA),
                "audio/x-adpcm,layout=dvi,block_align=8",
                DATA);
        reads(new Riff("RIFF").format(0x55, 2, 1, 0).chunk("data", DATA), "audio/mpeg,layer=3", DATA);
    }

    @Test
    void mapsAndSortsSpeakers() {
        reads(
                new Riff("RIFF").extensible(6, 16, 16, 0x60f).chunk("data", DATA),
                "audio/x-raw,channel-mask=(bitmask)0xc0f",
                DATA);
        reads(
                new Riff("RIFF").extensible(2, 8, 8, 0x1800).chunk("data", new byte[] {1, 2}),
                "audio/x-raw,channel-mask=(bitmask)0x9000",
                new byte[] {2, 1});
    }

    @Test
    void skipsOddChunksWithOrWithoutPadding() {
        reads(mono16("RIFF").chunk("note", new byte[3]).chunk("data", DATA), "audio/x-raw", DATA);
        reads(mono16("RIFF").claim("note", 3, new byte[3]).chunk("data", DATA), "audio/x-raw", DATA);
        reads(mono16("RIFF").claim("note", 3, Riff.text("abcd")).chunk("data", DATA), "audio/x-raw", DATA);
    }

    @Test
    void takesTheSizeFromDs64() {
        for (String signature : List.of("RF64", "BW64")) {
            byte[] sizes = new byte[28];
            sizes[8] = (byte) DATA.length;
            reads(
                    new Riff(signature)
                            .chunk("ds64", sizes)
                            .format(1, 1, 2, 16)
                            .claim("data", -1, DATA)
                            .chunk("note", new byte[4]),
                    "audio/x-raw",
                    DATA);
        }
    }

    @Test
    void readsStreamedFilesToTheEnd() {
        for (long size : new long[] {0, 0xffffffffL, 0x7fff0000L, 0x7ffff000L}) {
            reads(mono16("RIFF").claim("data", size, DATA), "audio/x-raw", DATA);
        }
        assertThat(parse(mono16("RIFF").claim("data", -1, DATA).toArray(), Way.PULLED, "").warnings)
                .contains("gives no length");
        assertThat(parse(
                                mono16("RIFF")
                                        .claim("data", 0, new byte[0])
                                        .chunk("LIST", Riff.text("INFO"))
                                        .toArray(),
                                Way.PULLED,
                                "")
                        .data)
                .isEmpty();
    }

    @Test
    void findsTagsBeforeAndAfterTheSamples() {
        byte[] file = mono16("RIFF")
                .chunk("LIST", Riff.text("INFOINAM\5\0\0\0Caf\u00e9\0\0"))
                .chunk("data", DATA)
                .chunk("id3 ", Riff.text("ID3\3\0\0\0\0\0\15TPE1\0\0\0\3\0\0\0Me"))
                .toArray();
        for (Way way : Way.values()) {
            assertThat(parse(file, way, "").tags)
                    .containsEntry("title", "Caf\u00e9")
                    .containsEntry("artist", "Me");
        }
    }

    @Test
    void aShortFileGivesWhatItHasAndFails() {
        for (Way way : Way.values()) {
            for (long size : new long[] {14, 4_000_000_000L}) {
                byte[] file = mono16("RIFF").claim("data", size, DATA).toArray();
                Result result = parse(file, way, "");
                assertThat(result.data).isEqualTo(DATA);
                assertThat(result.error)
                        .contains(
                                way == Way.SHORT_READS_OF_UNKNOWN_LENGTH ? "the input" : "in.wav",
                                "cut short",
                                "12 of the " + size);
                assertThat(parse(file, way, "ignore-length=true").error).isEmpty();
            }
        }
    }

    @Test
    void aChunkThatClaimsFourGibibytesIsRefused() {
        for (Way way : Way.values()) {
            for (String id : List.of("fmt ", "LIST", "id3 ", "ds64", "JUNK")) {
                byte[] file = new Riff("RIFF")
                        .claim(id, 0xfffffffeL, Riff.text("\1\0\1\0\1\0\0\0\2\0\0\0\2\0\20\0"))
                        .chunk("data", DATA)
                        .toArray();
                assertThat(parse(file, way, "").error).as("%s %s", id, way).contains("ends before its samples");
            }
        }
    }

    @Test
    void everyCutOfAFileFails() {
        byte[] file = mono16("RIFF").chunk("data", DATA).toArray();
        for (int length = 0; length < file.length; length++) {
            assertThat(parse(Arrays.copyOf(file, length), Way.PULLED, "").error)
                    .as("%d bytes", length)
                    .contains("in.wav");
        }
    }

    @Test
    void warnsOfSoundBeyondTheHeadersLength() {
        assertThat(parse(mono16("RIFF").claim("data", 2, new byte[9000]).toArray(), Way.PULLED, "").warnings)
                .contains("ignore-length=true");
    }

    @Test
    void namesWhatIsWrong() {
        Map.of(
                        "not a WAV file",
                        new Riff("OggS"),
                        "0 channels",
                        new Riff("RIFF").format(1, 0, 2, 16),
                        "65535 channels",
                        new Riff("RIFF").format(1, 65_535, 2, 16),
                        "4294967295 Hz",
                        new Riff("RIFF").chunk("fmt ", Riff.text("\1\0\1\0\377\377\377\377\0\0\0\0\2\0\20\0")),
                        "codec 0x1234",
                        new Riff("RIFF").format(0x1234, 1, 2, 16),
                        "no fmt chunk",
                        new Riff("RIFF"),
                        "ends before its samples",
                        mono16("RIFF").claim("LIST", 4_000_000_000L, DATA))
                .forEach((fault, file) -> assertThat(
                                parse(file.chunk("data", DATA).toArray(), Way.PULLED, "").error)
                        .contains("in.wav", fault));
        assertThat(parse(new Trickle(mono16("RIFF").claim("data", 100, DATA).toArray(), true), "").error)
                .contains("the disk is gone");
    }

    @Test
    void seeksToTheFrameAndAnswersQueries() {
        float[] sound = Sounds.noise(5, 3000);
        Path file;
        try (Buffer data = Sounds.buffer(AudioInfo.of(AudioFormat.S16LE, 1000, 1), 0, sound)) {
            file = save(mono16("RIFF").chunk("data", data.toArray()).toArray());
        }
        for (String between : List.of("", " ! queue")) {
            for (Seek seek : List.of(Seek.to(Duration.ofMillis(1234)), Seek.to(Format.DEFAULT, 1234))) {
                try (Pipeline pipeline = Millrace.parse(
                        "filesrc location=?" + between + " ! wavparse ! appsink name=out sync=false", file)) {
                    Runs.preroll(pipeline);
                    assertThat(pipeline.duration()).contains(Duration.ofSeconds(3));
                    assertThat(pipeline.query(new ConvertQuery(Format.DEFAULT, 10, Format.BYTES)))
                            .contains(20L);
                    assertThat(pipeline.query(new FormatsQuery()).orElseThrow())
                            .contains(Format.BYTES, Format.DEFAULT, Format.TIME);
                    assertThat(Runs.afterSeek(pipeline, seek)).isEqualTo(Arrays.copyOfRange(sound, 1234, 3000));
                }
            }
        }
    }
}
