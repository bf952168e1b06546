package dev.millrace.ffmpeg.internal.mux;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.event.Event;
import dev.millrace.ffmpeg.internal.av.Av;
import dev.millrace.ffmpeg.internal.stream.KeyFrameRequest;
import dev.millrace.graph.PadTemplate;
import dev.millrace.graph.PipelineException;
import dev.millrace.node.Node;
import dev.millrace.time.ClockTime;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The muxer inside {@link SplitMuxSink}, which decides where one file ends and the next begins. */
@SuppressWarnings("OrphanedFormatString") // The messages show patterns for file names.
final class PartMuxer extends Muxer {
    private static final long ROUNDING = ClockTime.MILLISECOND;

    private final Node owner;
    private int index;
    private int firstIndex;
    private long fileStart;
    private long lastKeyTime;
    private long lastKeySize;
    private long reached;
    private long nextRequested = Av.NO_TIME;

    PartMuxer(Node owner) {
        super(Caps.ANY);
        this.owner = owner;
        Caps video =
                OutputFormat.MATROSKA.video().merge(OutputFormat.MOV.video()).merge(OutputFormat.FLV.video());
        Caps audio = OutputFormat.MATROSKA.audio().merge(OutputFormat.MOV.audio());
        declareTemplate(PadTemplate.sink("video", video).withPresence(PadTemplate.Presence.REQUEST));
        declareTemplate(PadTemplate.sink("audio_%u", audio).withPresence(PadTemplate.Presence.REQUEST));
    }

    @Override
    MuxSettings readSettings() {
        String[] words = (owner.get(SplitMuxSink.MUXER).isBlank()
                        ? owner.get(SplitMuxSink.MUXER_FACTORY)
                        : owner.get(SplitMuxSink.MUXER))
                .strip()
                .split("\\s+", -1);
        ContainerMuxer model = new ContainerMuxer(Stream.of(OutputFormat.values())
                .filter(format -> format.element().equals(words[0]))
                .findFirst()
                .orElseThrow(() -> new PipelineException("there is no muxer \"" + words[0] + "\"; choose from "
                        + Stream.of(OutputFormat.values())
                                .map(OutputFormat::element)
                                .collect(Collectors.joining(", ")))));
        model.setTypeName(words[0]);
        Stream.of(words)
                .skip(1)
                .map(word -> word.split("=", 2))
                .forEach(pair -> model.set(pair[0], pair.length > 1 ? pair[1] : ""));
        if (!owner.get(SplitMuxSink.MUXER_PROPERTIES).isBlank()) {
            Structure.parse(owner.get(SplitMuxSink.MUXER_PROPERTIES))
                    .fields()
                    .forEach((name, value) -> model.set(name, Structure.formatValue(value)));
        }
        return model.readSettings();
    }

    @Override
    protected void start() {
        super.start();
        firstIndex = owner.get(SplitMuxSink.START_INDEX);
        index = firstIndex;
        nextRequested = Av.NO_TIME;
        if (owner.get(SplitMuxSink.LOCATION).isEmpty()) {
            throw new PipelineException("it has no file names; set location, for instance to part%05d.mp4");
        }
        boolean splits = owner.get(SplitMuxSink.MAX_TIME) > 0 || owner.get(SplitMuxSink.MAX_BYTES) > 0;
        if (splits && fileName(0).equals(fileName(1))) {
            throw new PipelineException("each file would replace the one before; put %d or %05d in location");
        }
    }

    @Override
    protected void flush() {
        super.flush();
        index = firstIndex;
        nextRequested = Av.NO_TIME;
    }

    /** Asks for a key frame at each {@code max-size-time} after a running time, if that is wanted and anyone listens. */
    void requestKeyFrames(long after) {
        long maxTime = owner.get(SplitMuxSink.MAX_TIME);
        if (owner.get(SplitMuxSink.REQUEST_KEYS) && maxTime > 0) {
            Event request = new KeyFrameRequest(after + maxTime, maxTime).toEvent();
            if (findPad("video").filter(pad -> pad.push(request)).isPresent()) {
                nextRequested = after + maxTime;
            }
        }
    }

    private String fileName(int number) {
        return Pattern.compile("%(?:%|(0?\\d{0,2})[diu])")
                .matcher(owner.get(SplitMuxSink.LOCATION))
                .replaceAll(match -> match.group(1) == null
                        ? "%"
                        : String.format(
                                Locale.ROOT, "%" + (match.group(1).matches("0*") ? "" : match.group(1)) + "d", number));
    }

    /** Splits where one more group of pictures, if it is like the last, would pass a limit. */
    @Override
    boolean splitsBefore(MuxInput.Packet packet, long size) {
        reached = Math.max(reached, packet.pts() + Math.max(0, packet.buffer().duration()));
        boolean leads = packet.input().kind().isVisual()
                || muxInputs().stream().noneMatch(input -> input.kind().isVisual() && !input.isDrained());
        if (!leads || !packet.isKey()) {
            return false;
        }
        long maxTime = owner.get(SplitMuxSink.MAX_TIME);
        long maxBytes = owner.get(SplitMuxSink.MAX_BYTES);
        boolean tooLong = nextRequested != Av.NO_TIME
                ? packet.pts() + Math.max(ROUNDING, packet.buffer().duration() / 2) >= nextRequested
                : maxTime > 0 && 2 * packet.pts() - lastKeyTime - fileStart - ROUNDING > maxTime;
        boolean tooLarge = maxBytes > 0 && 2 * size - lastKeySize > maxBytes;
        lastKeyTime = packet.pts();
        lastKeySize = size;
        if (tooLong || tooLarge) {
            reached = packet.pts();
        }
        return tooLong || tooLarge;
    }

    @Override
    boolean beginFile(long runningTime) {
        int most = owner.get(SplitMuxSink.MAX_FILES);
        index = most > 0 && index >= most ? 0 : index;
        fileStart = Math.max(0, runningTime);
        lastKeyTime = fileStart;
        lastKeySize = 0;
        reached = fileStart;
        long maxTime = owner.get(SplitMuxSink.MAX_TIME);
        if (nextRequested != Av.NO_TIME) {
            nextRequested += maxTime * Math.max(0, Math.floorDiv(fileStart + maxTime / 2 - nextRequested, maxTime) + 1);
        } else {
            requestKeyFrames(fileStart);
        }
        srcPad().push(PartSink.opening(fileName(index++), fileStart));
        return true;
    }

    @Override
    void endFile() {
        srcPad().push(PartSink.closing(reached));
    }
}
