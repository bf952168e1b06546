package dev.millrace.ffmpeg.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.Probe;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.Memory;
import dev.millrace.memory.Sample;
import dev.millrace.query.Allocation;
import dev.millrace.registry.Registry;
import dev.millrace.testkit.Harness;
import dev.millrace.video.VideoFrame;
import dev.millrace.video.VideoMeta;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DecodedFrameTest {
    private static Harness decoder(Allocation allocation, List<Clips.Piece> packets) {
        Harness harness = Harness.parse("avdec_h264 max-threads=1")
                .allocation(allocation)
                .input(packets.getFirst().caps().toString())
                .play();
        packets.forEach(
                packet -> harness.push(Buffer.copyOf(packet.bytes().toArray()).setPts(packet.time())));
        return harness.end();
    }

    private static List<Clips.Piece> packets() {
        return Clips.collect("videotestsrc num-buffers=2 ! video/x-raw,width=100,height=60 ! openh264enc");
    }

    @Test
    void aSharedFrameOutlivesItsPipelineAndItsViewsDieWithTheirMapping() {
        byte[] copied;
        try (Harness harness = decoder(Allocation.NONE, packets())) {
            copied = harness.pullBytes();
        }
        Sample kept;
        try (Harness harness = decoder(Allocation.NONE.withMeta(VideoMeta.class), packets())) {
            kept = harness.pull();
        }
        MemorySegment luma;
        try (kept;
                VideoFrame frame = VideoFrame.read(kept)) {
            assertThat(kept.buffer().memories()).hasSize(3).noneMatch(Memory::isWritable);
            luma = frame.plane(0);
            assertThat(luma.asSlice(59L * frame.stride(0), 100).toArray(ValueLayout.JAVA_BYTE))
                    .isEqualTo(Arrays.copyOfRange(copied, 5900, 6000));
        }
        assertThatThrownBy(() -> luma.get(ValueLayout.JAVA_BYTE, 0)).isInstanceOf(IllegalStateException.class);
    }

    @Test
    void theOutputIsDescribedBeforeTheFirstFrame() {
        try (Harness harness = Harness.parse("avdec_h264 name=d")
                .input("video/x-h264,width=800,height=600,stream-format=byte-stream,alignment=au")
                .play()) {
            harness.push(Buffer.empty());
            Structure known = harness.outputPad().peerCaps(Caps.ANY).structure(0);
            assertThat(known.getInt("width")).hasValue(800);
            assertThat(known.getInt("height")).hasValue(600);
        }
    }

    @Test
    void nothingIsDecodedForAnOutputThatIsNotLinked() {
        List<Clips.Piece> packets = packets();
        Element decoder = Registry.getDefault().create("avdec_h264");
        decoder.set("max-threads", 1);
        try (Harness harness =
                Harness.of(decoder).input(packets.getFirst().caps().toString()).play()) {
            SrcPad output = decoder.srcPads().getFirst();
            Supplier<FlowResult> pushKeyFrame = () -> harness.push(
                    Buffer.copyOf(packets.getFirst().bytes().toArray()).setPts(0));
            AtomicInteger decoded = new AtomicInteger();
            output.addProbe(new Probe() {
                @Override
                public Buffer onBuffer(Buffer buffer) {
                    decoded.incrementAndGet();
                    return buffer;
                }
            });
            output.unlink();
            assertThat(Stream.generate(pushKeyFrame).limit(20).toList().getLast())
                    .isEqualTo(FlowResult.NOT_LINKED);
            assertThat(decoded).hasValue(1);
            output.link(harness.outputPad());
            assertThat(pushKeyFrame.get()).isEqualTo(FlowResult.OK);
            assertThat(harness.end().pullAll(Clips.Piece::of)).hasSize(1);
        }
    }
}
