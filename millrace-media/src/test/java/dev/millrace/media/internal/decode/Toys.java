package dev.millrace.media.internal.decode;

import dev.millrace.base.ByteInput;
import dev.millrace.base.Demuxer;
import dev.millrace.caps.Caps;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.SegmentEvent;
import dev.millrace.event.StreamStartEvent;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PadTemplate;
import dev.millrace.graph.SinkPad;
import dev.millrace.graph.SrcPad;
import dev.millrace.graph.StreamTask;
import dev.millrace.memory.Buffer;
import dev.millrace.node.Property;
import dev.millrace.registry.ElementFactory;
import dev.millrace.registry.Registry;
import dev.millrace.registry.TypeFinder;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A registry with a toy container and toy decoders. A toy file is "TOY", a letter for each stream (video, audio,
 * subtitles, unknown), a line feed, and then for each packet the digit of its stream.
 */
final class Toys {
    static final Caps VIDEO = Caps.parse("video/x-raw,format=GRAY8,width=4,height=1,framerate=1/1");
    static final Caps AUDIO = Caps.parse("audio/x-raw,format=U8,layout=interleaved,rate=8000,channels=1");

    final Registry registry = Registry.withPlugins(Toys.class.getClassLoader());

    /** How many caps and buffers each decoder has had. */
    final Map<String, Integer> work = new ConcurrentHashMap<>();

    Toys() {
        registry.registerTypeFinder(head -> new String(head, StandardCharsets.ISO_8859_1).startsWith("TOY")
                ? Optional.of(new TypeFinder.Match(Caps.parse("application/x-toy"), 100))
                : Optional.empty());
        registry.register(ElementFactory.of("toydemux", "Codec/Demuxer", "", ToyDemuxer::new)
                .withRank(1));
        registry.register(
                ElementFactory.of("toysrc", "Source", "", ToySource::new).withUriSchemes("toy"));
        decoder("toyvideo", "video/x-toy", VIDEO, ElementFactory.RANK_PRIMARY);
        decoder("sparevideo", "video/x-toy", VIDEO, ElementFactory.RANK_MARGINAL);
        decoder("toyaudio", "audio/x-toy", AUDIO, ElementFactory.RANK_MARGINAL);
    }

    private void decoder(String name, String type, Caps raw, int rank) {
        registry.register(
                ElementFactory.of(name, "Codec/Decoder", "", () -> new ToyDecoder(name, Caps.parse(type), raw))
                        .withRank(rank));
    }

    private static final class ToyDemuxer extends Demuxer {
        private final PadTemplate outputs =
                declareTemplate(PadTemplate.src("stream_%u", Caps.ANY).withPresence(PadTemplate.Presence.SOMETIMES));
        private long packets;

        ToyDemuxer() {
            super(Caps.parse("application/x-toy"));
        }

        @Override
        protected void open(ByteInput input) {
            input.readBytes(3);
            for (byte kind = input.readBytes(1)[0]; kind != '\n'; kind = input.readBytes(1)[0]) {
                beginOutput(
                        new SrcPad(outputs.padName(srcPads().size()), outputs),
                        Caps.parse(
                                switch (kind) {
                                    case 'v' -> "video/x-toy";
                                    case 'a' -> "audio/x-toy";
                                    case 's' -> "text/x-raw";
                                    default -> "audio/x-mystery";
                                }));
            }
        }

        @Override
        protected boolean readNext(ByteInput input) {
            byte[] digit = input.readBytes(1);
            if (digit.length > 0) {
                push(srcPads().get(digit[0] - '0'), Buffer.allocate(4).setPts(packets++ * ClockTime.MILLISECOND));
            }
            return digit.length > 0;
        }
    }

    private final class ToyDecoder extends Element {
        private final String label;
        private final SrcPad src;

        ToyDecoder(String label, Caps coded, Caps raw) {
            this.label = label;
            addSinkPad(coded);
            src = addSrcPad(raw);
        }

        @Override
        protected boolean onEvent(Pad pad, Event event) throws Exception {
            if (event instanceof CapsEvent) {
                work.putIfAbsent(label, 0);
                return src.push(new CapsEvent(src.template().caps()));
            }
            return super.onEvent(pad, event);
        }

        @Override
        protected FlowResult onBuffer(SinkPad pad, Buffer buffer) {
            work.merge(label, 1, Integer::sum);
            return src.push(buffer);
        }
    }

    /** A source with sometimes pads, as a network camera has: one buffer of sound and one of video. */
    private static final class ToySource extends Element {
        private final PadTemplate outputs =
                declareTemplate(PadTemplate.src("stream_%u", Caps.ANY).withPresence(PadTemplate.Presence.SOMETIMES));
        private final StreamTask task = newTask(this::play);

        ToySource() {
            declare(Property.ofString("uri", "", "The address"));
        }

        @Override
        protected void onStarted() {
            task.start();
        }

        private FlowResult play() {
            for (String type : List.of("audio/x-toy", "video/x-toy")) {
                addPad(
                        new SrcPad(outputs.padName(srcPads().size()), outputs),
                        new StreamStartEvent(type),
                        new CapsEvent(Caps.parse(type)),
                        new SegmentEvent(Segment.of(Format.TIME)));
            }
            noMorePads();
            srcPads().forEach(pad -> pad.push(Buffer.allocate(4).setPts(0)));
            srcPads().forEach(pad -> pad.push(new EosEvent()));
            return FlowResult.EOS;
        }

        @Override
        protected void onStop() {
            srcPads().forEach(this::removePad);
        }
    }
}
