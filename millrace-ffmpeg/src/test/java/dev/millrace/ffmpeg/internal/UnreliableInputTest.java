package dev.millrace.ffmpeg.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.Millrace;
import dev.millrace.base.ByteSource;
import dev.millrace.base.Sink;
import dev.millrace.caps.Caps;
import dev.millrace.ffmpeg.internal.demux.InputFormat;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.Pad;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import dev.millrace.message.WarningMessage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every demuxer gives the packets of a plain read however its bytes arrive, or says why it cannot. */
class UnreliableInputTest {
    private static final String FAULT = "the disk has gone";
    private static final long NEVER = Long.MAX_VALUE;

    /** The element, then FFmpeg's muxer and encoders for a file that it reads. */
    private static final List<String> RECIPES = List.of(
            "qtdemux mp4 mpeg4 aac",
            "matroskademux matroska mpeg4 mp2",
            "oggdemux ogg libvpx libopus",
            "tsdemux mpegts mpeg2video mp2",
            "mpegpsdemux mpeg mpeg2video mp2",
            "avidemux avi mpeg4 mp2",
            "flvdemux flv flv aac",
            "asfdemux asf wmv2 wmav2",
            "mxfdemux mxf mpeg2video",
            "avdemux_nut nut mpeg4 mp2",
            "rmdemux rm rv10 ac3",
            "dvdemux dv dvvideo",
            "ivfparse ivf libvpx",
            "id3demux mp3 libmp3lame",
            "aiffparse aiff pcm_s16be",
            "avdemux_caf caf alac",
            "avdemux_caf caf pcm_s16le",
            "auparse au pcm_s16be",
            "avdemux_w64 w64 pcm_s16le",
            "amrparse amr libopencore_amrnb",
            "wavpackparse wv wavpack",
            "avdemux_ape ape",
            "avdemux_tta tta tta",
            "avdemux_gif gif gif",
            "avdemux_bmp image2pipe bmp",
            "avdemux_tiff image2pipe tiff",
            "avdemux_webp image2pipe libwebp",
            "aacparse adts aac",
            "mpegaudioparse mp3 libmp3lame",
            "flacparse flac flac",
            "ac3parse ac3 ac3",
            "mpegvideoparse mpeg2video mpeg2video",
            "mpeg4videoparse m4v mpeg4");

    /** Neither a header nor the framing tells these demuxers that a file is cut; only a decoder can notice. */
    private static final Set<String> STATE_NO_END =
            Set.of("avdemux_nut", "amrparse", "avdemux_bmp", "avdemux_tiff", "mpegvideoparse", "mpeg4videoparse");

    @TempDir
    Path folder;

    private enum Delivery {
        PULLED(true, true),
        PULLED_WITHOUT_LENGTH(true, false),
        PUSHED_WITH_SEEKING(true, true),
        PUSHED(false, true),
        PUSHED_WITHOUT_LENGTH(false, false);

        final boolean seekable;
        final boolean knowsLength;

        Delivery(boolean seekable, boolean knowsLength) {
            this.seekable = seekable;
            this.knowsLength = knowsLength;
        }
    }

    /** Gives fewer bytes than asked for if {@code stingy}, and fails on reading the byte at {@code faultAt}. */
    private static final class Disk extends ByteSource {
        private final Random random = new Random(1);
        private final byte[] bytes;
        private final Delivery delivery;
        private final boolean stingy;
        private final long faultAt;

        Disk(byte[] bytes, Delivery delivery, boolean stingy, long faultAt) {
            this.bytes = bytes;
            this.delivery = delivery;
            this.stingy = stingy;
            this.faultAt = faultAt;
        }

        @Override
        protected Buffer read(long offset, int size) throws IOException {
            if (offset == faultAt) {
                throw new IOException(FAULT);
            }
            int most = !stingy ? size : offset < 40 ? 1 : 1 + random.nextInt(1 << random.nextInt(13));
            long end = Math.min(
                    offset + Math.min(size, most), offset < faultAt ? Math.min(faultAt, bytes.length) : bytes.length);
            return offset >= end ? null : Buffer.copyOf(Arrays.copyOfRange(bytes, (int) offset, (int) end));
        }

        @Override
        protected boolean isSeekable() {
            return delivery.seekable;
        }

        @Override
        protected long duration() {
            return delivery.knowsLength ? bytes.length : -1;
        }
    }

    private record Packet(long time, int size, int hash) {}

    private record Reading(Map<String, List<Packet>> packets, List<String> warnings, String failure) {
        Reading untimed() {
            Map<String, List<Packet>> bare = new TreeMap<>(packets);
            bare.replaceAll((_, timed) -> timed.stream()
                    .map(packet -> new Packet(0, packet.size(), packet.hash()))
                    .toList());
            return new Reading(bare, warnings, failure);
        }
    }

    private static final class Recorder extends Sink {
        private final List<Packet> packets;

        Recorder(List<Packet> packets) {
            super(Caps.ANY);
            this.packets = packets;
            set(SYNC, false);
            set("async", false);
        }

        @Override
        protected FlowResult render(Buffer buffer) {
            packets.add(new Packet(
                    segment().toStreamTime(buffer.pts()), (int) buffer.size(), Arrays.hashCode(buffer.toArray())));
            return FlowResult.OK;
        }
    }

    private static Reading read(String element, Disk disk) {
        Map<String, List<Packet>> packets = new TreeMap<>();
        List<String> warnings = new CopyOnWriteArrayList<>();
        String queue = disk.delivery == Delivery.PUSHED_WITH_SEEKING
                ? "queue name=first ! " + element + " name=d"
                : element + " name=d";
        try (Pipeline pipeline = Millrace.parse(queue)) {
            Element demuxer = pipeline.element("d");
            pipeline.add(disk)
                    .link(disk.delivery == Delivery.PUSHED_WITH_SEEKING ? pipeline.element("first") : demuxer);
            Consumer<Pad> record = pad -> {
                Recorder recorder =
                        pipeline.add(new Recorder(packets.computeIfAbsent(pad.name(), _ -> new ArrayList<>())));
                demuxer.link(pad.name(), recorder, null);
                recorder.syncStateWithParent();
            };
            demuxer.srcPads().forEach(record);
            demuxer.addPadListener(record);
            pipeline.bus()
                    .addSyncHandler(
                            message -> !(message instanceof WarningMessage warning) || warnings.add(warning.text()));
            pipeline.play();
            assertThat(pipeline.awaitEnd(Duration.ofSeconds(30))).as("it ends").isTrue();
            return new Reading(packets, warnings, "");
        } catch (PipelineException e) {
            return new Reading(packets, warnings, e.getMessage());
        }
    }

    static List<String> recipes() {
        return RECIPES;
    }

    @Test
    void everyContainerHasARecipe() {
        assertThat(RECIPES.stream().map(recipe -> recipe.split(" ", 2)[0]))
                .containsAll(Stream.of(InputFormat.values())
                        .map(InputFormat::element)
                        .toList());
    }

    @ParameterizedTest
    @MethodSource("recipes")
    void itGivesTheSamePacketsOrNamesTheCause(String recipe) throws IOException {
        String[] words = recipe.split(" ", -1);
        String element = words[0];
        byte[] file = Specimens.write(folder.resolve("specimen"), words[1], Arrays.copyOfRange(words, 2, words.length));
        Reading plain = read(element, new Disk(file, Delivery.PULLED, false, NEVER));
        assertThat(plain.failure()).isEmpty();
        assertThat(plain.warnings()).isEmpty();
        assertThat(plain.packets().values())
                .hasSize(Math.max(1, words.length - 2))
                .noneMatch(List::isEmpty);
        for (Delivery delivery : Delivery.values()) {
            Reading stingy = read(element, new Disk(file, delivery, true, NEVER));
            if (recipe.endsWith("caf alac") && !delivery.seekable) {
                assertThat(stingy.failure()).contains("packet table is at its end", "cannot seek");
                continue;
            }
            // MXF keeps the order of presentation in its footer.
            boolean timed = delivery.seekable || !element.equals("mxfdemux");
            assertThat(timed ? stingy : stingy.untimed()).as("%s", delivery).isEqualTo(timed ? plain : plain.untimed());
            checkFaults(element, file, delivery, stingy);
            checkCut(element, file, delivery);
        }
    }

    @Test
    void samplesWrittenWithNoLengthAreWhole() throws IOException {
        byte[] stated = Specimens.write(folder.resolve("specimen"), "caf", "pcm_s16le");
        byte[] open = Arrays.copyOf(stated, stated.length + 2);
        ByteBuffer.wrap(open).putLong(Clips.indexOf(open, "data") + 4, -1);
        Reading reading = read("avdemux_caf", new Disk(open, Delivery.PUSHED_WITHOUT_LENGTH, true, NEVER));
        assertThat(reading.failure()).isEmpty();
        assertThat(reading.packets().get("audio_0").stream()
                        .mapToInt(Packet::size)
                        .sum())
                .isEqualTo(open.length - Clips.indexOf(open, "data") - 16);
    }

    private static void checkFaults(String element, byte[] file, Delivery delivery, Reading whole) {
        for (long at : new long[] {0, 9, file.length * 2L / 3, file.length - 1}) {
            Reading broken = read(element, new Disk(file, delivery, false, at));
            String what = delivery + " with a fault at " + at;
            // The last byte may be of an index that nobody needs.
            if (at < file.length - 1 || !broken.equals(whole)) {
                assertThat(broken.failure()).as(what).contains(FAULT);
            }
            assertThat(broken.warnings()).as(what).isEmpty();
            broken.packets()
                    .forEach((pad, packets) -> assertThat(packets)
                            .as(what)
                            .isEqualTo(whole.packets().get(pad).subList(0, packets.size())));
        }
    }

    private static void checkCut(String element, byte[] file, Delivery delivery) {
        if (!STATE_NO_END.contains(element)) {
            Reading cut = read(element, new Disk(Arrays.copyOf(file, file.length * 3 / 4 + 1), delivery, false, NEVER));
            assertThat(cut.failure() + cut.warnings())
                    .as("%s and cut", delivery)
                    .containsAnyOf("truncated", "incomplete");
        }
    }
}
