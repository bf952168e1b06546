package dev.millrace.ffmpeg.internal.mux;

import dev.millrace.graph.Bin;
import dev.millrace.graph.GhostSinkPad;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PadTemplate;
import dev.millrace.graph.SinkPad;
import dev.millrace.node.Property;
import java.util.stream.Stream;

/**
 * Records to a series of files, each of which starts with a key frame and plays by itself. It posts the element
 * messages {@code splitmuxsink-fragment-opened} and {@code splitmuxsink-fragment-closed}.
 *
 * <pre>videotestsrc ! openh264enc ! splitmuxsink location=part%05d.mp4 max-size-time=10000000000</pre>
 */
public final class SplitMuxSink extends Bin {
    static final Property<String> LOCATION =
            Property.ofString("location", "", "The files' names, with %d or %05d for the number");
    static final Property<Long> MAX_TIME = Property.ofLong(
                    "max-size-time", 0, "The most nanoseconds in a file, as far as key frames allow; 0 for no limit")
            .withRange(0L, Long.MAX_VALUE);
    static final Property<Long> MAX_BYTES = Property.ofLong(
                    "max-size-bytes", 0, "The most bytes in a file, as far as key frames allow; 0 for no limit")
            .withRange(0L, Long.MAX_VALUE);
    static final Property<Integer> MAX_FILES = Property.ofInt(
                    "max-files", 0, "Numbers start again at 0 from this one, replacing old files; 0 for never")
            .withRange(0, Integer.MAX_VALUE);
    static final Property<Integer> START_INDEX =
            Property.ofInt("start-index", 0, "The first file's number").withRange(0, Integer.MAX_VALUE);
    static final Property<Boolean> REQUEST_KEYS = Property.ofBoolean(
            "send-keyframe-requests", false, "Ask the encoder for a key frame at each max-size-time");
    static final Property<String> MUXER_FACTORY = Property.ofString("muxer-factory", "mp4mux", "The muxer's name");
    static final Property<String> MUXER = Property.ofString(
            "muxer", "", "A muxer with properties, such as \"mp4mux faststart=true\", in place of muxer-factory");
    static final Property<String> MUXER_PROPERTIES =
            Property.ofString("muxer-properties", "", "The muxer's properties, such as \"properties,streamable=true\"");
    static final Property<Boolean> ASYNC_FINALIZE =
            Property.ofBoolean("async-finalize", false, "Either way, inputs queue up while a file is finished");

    private final PartMuxer muxer;

    public SplitMuxSink() {
        Stream.of(
                        LOCATION,
                        MAX_TIME,
                        MAX_BYTES,
                        MAX_FILES,
                        START_INDEX,
                        REQUEST_KEYS,
                        MUXER_FACTORY,
                        MUXER,
                        MUXER_PROPERTIES,
                        ASYNC_FINALIZE)
                .forEach(this::declare);
        muxer = new PartMuxer(this);
        muxer.setName("muxer");
        PartSink sink = new PartSink(this);
        sink.setName("sink");
        addLinked(muxer, sink);
        muxer.padTemplates().stream().filter(template -> !template.isSource()).forEach(this::declareTemplate);
    }

    /** Before any data flows: by the time its first packet is here, an encoder may be seconds ahead. */
    @Override
    protected void onStarted() {
        muxer.requestKeyFrames(0);
    }

    @Override
    protected Pad createPad(PadTemplate template, String name) {
        GhostSinkPad pad = new GhostSinkPad(name, template);
        pad.setTarget((SinkPad) muxer.requestPad(name));
        return pad;
    }

    @Override
    protected void onPadRemoved(Pad pad) {
        muxer.findPad(pad.name()).ifPresent(muxer::releasePad);
    }
}
