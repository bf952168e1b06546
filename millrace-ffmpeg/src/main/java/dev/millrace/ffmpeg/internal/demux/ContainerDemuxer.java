package dev.millrace.ffmpeg.internal.demux;

import dev.millrace.base.ByteInput;
import dev.millrace.caps.Caps;
import dev.millrace.ffmpeg.internal.find.MediaTypes;
import dev.millrace.ffmpeg.internal.stream.Codec;
import dev.millrace.graph.PadTemplate;
import dev.millrace.graph.SrcPad;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes a container apart into its coded streams: qtdemux, matroskademux, tsdemux and the other rows of
 * {@link InputFormat}.
 *
 * <pre>filesrc location=in.mp4 ! qtdemux name=d  d.video_0 ! queue ! avdec_h264 ! fakesink</pre>
 */
public final class ContainerDemuxer extends AvDemuxer {
    private static final Caps VIDEO = capsOf(Codec.Kind::isVisual);
    private static final Caps AUDIO = capsOf(kind -> kind == Codec.Kind.AUDIO);
    private static final Caps SUBTITLES = capsOf(kind -> kind == Codec.Kind.SUBTITLE);

    /** A tag that is larger than this is taken to be followed by MP3, rather than read into memory to find out. */
    private static final int LARGEST_ID3_LOOK = 16 << 20;

    private static final int AFTER_ID3_LOOK = 16 << 10;

    private final InputFormat format;
    private final Map<String, PadTemplate> templates = new HashMap<>();

    public ContainerDemuxer(InputFormat format) {
        super(format.caps());
        this.format = format;
        if (format.isSingle()) {
            addSrcPad(format == InputFormat.IVF ? VIDEO : AUDIO);
            return;
        }
        String number = format == InputFormat.FLV ? "" : "_%u";
        declare("video", number, VIDEO);
        declare("audio", number, AUDIO);
        declare("subtitle", "_%u", SUBTITLES);
    }

    private void declare(String kind, String number, Caps caps) {
        templates.put(
                kind,
                declareTemplate(PadTemplate.src(kind + number, caps).withPresence(PadTemplate.Presence.SOMETIMES)));
    }

    private static Caps capsOf(Predicate<Codec.Kind> wanted) {
        return Codec.capsOf(Stream.of(Codec.values())
                .filter(codec -> wanted.test(codec.kind()))
                .toList());
    }

    @Override
    protected String format(ByteInput input) {
        int tag = format == InputFormat.ID3 ? MediaTypes.id3Size(input.peek(MediaTypes.ID3_HEADER)) : 0;
        if (tag == 0 || tag > LARGEST_ID3_LOOK) {
            return format.ffmpegName();
        }
        byte[] head = input.peek(tag + AFTER_ID3_LOOK);
        return new MediaTypes()
                .find(Arrays.copyOfRange(head, Math.min(tag, head.length), head.length))
                .map(match -> match.caps().structure(0))
                .map(type -> type.name().equals("audio/x-flac")
                        ? "flac"
                        : type.getString("stream-format").filter("adts"::equals).isPresent() ? "aac" : "mp3")
                .orElse("mp3");
    }

    @Override
    protected String formatLabel() {
        return format.label();
    }

    @Override
    protected @Nullable SrcPad padFor(Track track) {
        if (format.isSingle()) {
            SrcPad only = srcPads().getFirst();
            return only.caps().isEmpty() && only.template().caps().canIntersect(Caps.of(track.caps())) ? only : null;
        }
        String kind = track.kind().isVisual() ? "video" : track.kind() == Codec.Kind.AUDIO ? "audio" : "subtitle";
        PadTemplate template = Objects.requireNonNull(templates.get(kind));
        int number = (int) srcPads().stream()
                .filter(pad -> pad.template().equals(template))
                .count();
        String name = format == InputFormat.TS
                ? kind + "_0_" + HexFormat.of().toHexDigits((short) track.id())
                : template.padName(number);
        return findPad(name).isPresent() ? null : new SrcPad(name, template);
    }
}
