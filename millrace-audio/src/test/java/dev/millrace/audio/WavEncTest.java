package dev.millrace.audio;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.Millrace;
import dev.millrace.base.Sink;
import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.TagEvent;
import dev.millrace.graph.Bin;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.Pad;
import dev.millrace.graph.Pipeline;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.query.Query;
import dev.millrace.query.Seeking;
import dev.millrace.query.SeekingQuery;
import dev.millrace.testkit.Harness;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WavEncTest {
    private static final AudioInfo MONO = AudioInfo.of(AudioFormat.S16LE, 8000, 1);

    @TempDir
    Path folder;

    @Test
    void whatItWritesReadsBackTheSame() throws IOException {
        Path file = folder.resolve("out.wav");
        for (String caps : List.of(
                "format=U8,channels=1",
                "format=S24LE,channels=2",
                "format=F32LE,channels=6,channel-mask=(bitmask)0xc0f",
                "format=S16LE,channels=3,channel-mask=(bitmask)0x9001")) {
            String source = "audiotestsrc wave=white-noise num-buffers=3 samplesperbuffer=33 ! audio/x-raw," + caps;
            try (Pipeline pipeline = Millrace.parse(source + " ! wavenc ! filesink location=?", file)) {
                pipeline.run();
            }
            assertThat(ByteBuffer.wrap(Files.readAllBytes(file))
                            .order(ByteOrder.LITTLE_ENDIAN)
                            .getInt(4))
                    .isEqualTo(Files.size(file) - 8)
                    .isEven();
            assertThat(Runs.collect(
                            "filesrc location=? ! wavparse ! audio/x-raw," + caps + " ! appsink name=out sync=false",
                            file))
                    .isEqualTo(Runs.collect(source + " ! appsink name=out sync=false"));
        }
    }

    @Test
    void aStreamHasOneHeaderWithNoLengthAndItsTags() {
        try (Harness harness = Sounds.harness("wavenc", MONO)) {
            harness.push(new TagEvent(Structure.of("taglist").with("title", "Tone"), true));
            harness.push(Sounds.buffer(MONO, 0, 0.5f));
            assertThat(harness.end()
                            .pullAll(sample -> new String(sample.buffer().toArray(), StandardCharsets.ISO_8859_1)))
                    .satisfiesExactly(
                            header -> assertThat(header)
                                    .contains("INAM\5\0\0\0Tone")
                                    .endsWith("data\u00ff\u00ff\u00ff\u00ff"),
                            data -> assertThat(data).isEqualTo("\0@"));
        }
    }

    /** Keeps only the last header. */
    private static final class HeaderSink extends Sink {
        volatile ByteBuffer header;

        HeaderSink() {
            super(Caps.ANY);
        }

        @Override
        protected FlowResult render(Buffer buffer) {
            header = buffer.has(BufferFlag.HEADER)
                    ? ByteBuffer.wrap(buffer.toArray()).order(ByteOrder.LITTLE_ENDIAN)
                    : header;
            return FlowResult.OK;
        }

        @Override
        protected Optional<?> onQuery(Pad pad, Query<?> query) {
            return query instanceof SeekingQuery q ? q.answer(new Seeking(true, 0, -1)) : super.onQuery(pad, query);
        }
    }

    @Test
    void turnsIntoRf64PastFourGibibytes() {
        Bin bin = new Bin();
        HeaderSink sink = new HeaderSink();
        try (Harness harness = Harness.of(bin);
                Buffer block = Buffer.allocate(1 << 22)) {
            Element encoder = harness.pipeline().add(Millrace.create("wavenc"));
            harness.inputPad().link(encoder.sinkPads().getFirst());
            encoder.link(harness.pipeline().add(sink));
            harness.input(MONO.toString());
            for (int i = 0; i < 1025; i++) {
                harness.push(block.retain());
            }
            harness.end();
            assertThat(StandardCharsets.ISO_8859_1
                            .decode(sink.header.slice(0, 16))
                            .toString())
                    .startsWith("RF64")
                    .endsWith("WAVEds64");
            assertThat(sink.header.getLong(28)).isEqualTo(1025L << 22);
            assertThat(sink.header.getLong(20)).isEqualTo((1025L << 22) + sink.header.limit() - 8);
        }
    }

    @Test
    void refusesAChangeOfFormat() {
        try (Harness harness = Sounds.harness("wavenc", MONO)) {
            harness.push(Sounds.buffer(MONO, 0, 0));
            harness.push(new CapsEvent(MONO.withRate(16_000).toCaps()));
            assertThat(harness.pipeline().failure().orElseThrow()).hasMessageContaining("audioresample");
        }
    }
}
