package dev.millrace.video.internal.fx.file;

import dev.millrace.base.ByteInput;
import dev.millrace.caps.Caps;
import dev.millrace.caps.Fraction;
import dev.millrace.caps.Structure;
import dev.millrace.caps.ValueArray;
import dev.millrace.graph.PipelineException;
import dev.millrace.node.Property;
import dev.millrace.query.DurationQuery;
import dev.millrace.time.Format;
import dev.millrace.video.Colorimetry;
import dev.millrace.video.VideoFormat;
import dev.millrace.video.VideoInfo;
import dev.millrace.video.VideoMeta;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Cuts a stream of bytes with no header into frames. Unless strides are given, rows are padded to four bytes.
 *
 * <p>{@code filesrc location=in.yuv ! rawvideoparse format=nv12 width=1280 height=720 framerate=30/1 ! fakesink}
 */
public final class RawVideoParse extends FrameFileReader {
    private static final Property<String> COLORIMETRY =
            Property.ofString("colorimetry", "", "Such as bt709 or 1:4:0:0; by default what is usual at the size");
    private static final Property<String> STRIDES =
            Property.ofString("plane-strides", "", "Bytes from row to row in each plane, such as <320,160,160>");
    private static final Property<String> OFFSETS =
            Property.ofString("plane-offsets", "", "Where each plane begins in a frame, such as <0,76800,96000>");

    private final Supplier<VideoFormat> format = declare(Property.of(
            "format",
            VideoFormat.class,
            VideoFormat.I420,
            "The pixel format: " + FormatNames.all(),
            FormatNames::parse));
    private final Supplier<Integer> width =
            declare(Property.ofInt("width", 320, "Pixels across").withRange(1, VideoInfo.MAX_DIMENSION));
    private final Supplier<Integer> height =
            declare(Property.ofInt("height", 240, "Pixels down").withRange(1, VideoInfo.MAX_DIMENSION));
    private final Supplier<Fraction> frameRate =
            declare(Property.ofFraction("framerate", new Fraction(25, 1), "Frames a second")
                    .withRange(Fraction.ZERO, new Fraction(Integer.MAX_VALUE, 1)));
    private final Supplier<Fraction> aspect =
            declare(Property.ofFraction("pixel-aspect-ratio", Fraction.ONE, "A pixel's width over its height")
                    .withRange(new Fraction(1, 100), new Fraction(100, 1)));
    private final Supplier<Boolean> interlaced =
            declare(Property.ofBoolean("interlaced", false, "Each frame is two interleaved fields"));
    private final Supplier<Boolean> topFirst =
            declare(Property.ofBoolean("top-field-first", false, "Of two fields, the top one is the earlier"));
    private final Supplier<String> colorimetry = declare(COLORIMETRY);
    private final Supplier<String> strides = declare(STRIDES);
    private final Supplier<String> offsets = declare(OFFSETS);
    private final Supplier<Integer> frameSize =
            declare(Property.ofInt("frame-size", 0, "Bytes from frame to frame, if padding follows each")
                    .withRange(0, Integer.MAX_VALUE));
    private final Supplier<Boolean> useSinkCaps = declare(
            Property.ofBoolean("use-sink-caps", false, "Go by the input's caps rather than by these properties"));

    public RawVideoParse() {
        super(Caps.parse("video/x-unaligned-raw; video/x-raw"), VideoInfo.templateCaps());
    }

    @Override
    protected void onPropertyChanged(Property<?> property) {
        if (property.equals(STRIDES) || property.equals(OFFSETS)) {
            numbers((String) get(property.name()));
        } else if (property.equals(COLORIMETRY) && !colorimetry.get().isEmpty()) {
            Colorimetry.parse(colorimetry.get());
        }
    }

    private static int[] numbers(String text) {
        if (text.isBlank()) {
            return new int[0];
        } else if (Structure.parseValue(text) instanceof ValueArray array
                && array.values().stream().allMatch(value -> value instanceof Integer number && number >= 0)) {
            return array.values().stream().mapToInt(value -> (Integer) value).toArray();
        }
        throw new IllegalArgumentException(
                "\"" + text + "\" is not one number of bytes for each plane, such as <320,160,160>");
    }

    @Override
    protected void open(ByteInput input) {
        if (useSinkCaps.get()) {
            Caps caps = sinkPad()
                    .caps()
                    .orElseThrow(
                            () -> new PipelineException(
                                    "use-sink-caps is set, but the input has no caps; put a caps filter before it, or set format, width and height"))
                    .map(structure -> structure.withName("video/x-raw"));
            VideoInfo info = VideoInfo.fromCaps(caps);
            begin(StoredFrames.of(info, info.layout(), info.size()), caps.with("framerate", info.frameRate()));
            return;
        }
        VideoInfo info = VideoInfo.of(format.get(), width.get(), height.get())
                .withFrameRate(frameRate.get())
                .withPixelAspectRatio(aspect.get())
                .withInterlaced(interlaced.get());
        if (!colorimetry.get().isEmpty()) {
            info = info.withColorimetry(Colorimetry.parse(colorimetry.get()));
        }
        Caps caps = info.toCaps();
        begin(
                storage(info),
                interlaced.get()
                        ? caps.with("field-order", topFirst.get() ? "top-field-first" : "bottom-field-first")
                        : caps);
    }

    private StoredFrames storage(VideoInfo info) {
        int[] rowSteps = perPlane(STRIDES, strides.get(), info);
        long[] starts = Arrays.stream(perPlane(OFFSETS, offsets.get(), info))
                .asLongStream()
                .toArray();
        if (rowSteps.length == 0 && starts.length == 0) {
            return StoredFrames.of(info, info.layout(), Math.max(info.size(), frameSize.get()));
        } else if (rowSteps.length == 0) {
            rowSteps = IntStream.range(0, starts.length).map(info::stride).toArray();
        }
        for (int plane = 0; plane < rowSteps.length; plane++) {
            int needed = info.format().rowBytes(plane, info.width());
            if (info.format().isTiled() ? rowSteps[plane] != needed : rowSteps[plane] < needed) {
                throw new PipelineException("plane-strides gives " + rowSteps[plane] + " bytes for plane " + plane
                        + ", but " + info.width() + " pixels of " + info.format() + " take " + needed);
            }
        }
        return StoredFrames.of(
                info,
                VideoMeta.of(starts.length == 0 ? StoredFrames.consecutiveOffsets(info, rowSteps) : starts, rowSteps),
                frameSize.get());
    }

    private static int[] perPlane(Property<String> property, String text, VideoInfo info) {
        int[] values = numbers(text);
        if (values.length > 0 && values.length != info.format().planes()) {
            throw new PipelineException(property + " has " + values.length + " numbers, but " + info.format()
                    + " needs " + info.format().planes() + ", one for each plane");
        }
        return values;
    }

    @Override
    void moveTo(ByteInput input, long frame) {
        input.seek(Math.min(frame, Long.MAX_VALUE / 2 / frames().size()) * frames().size());
    }

    @Override
    boolean beginFrame(ByteInput input, long frame) {
        return true;
    }

    /** With no header to say otherwise, bytes left over may be only a trailer, so they cost no more than a warning. */
    @Override
    void cutShort(long frame, long bytes) {
        VideoInfo info = frames().info();
        int tight = StoredFrames.tight(info).size();
        String advice = ", but a " + info.width() + "x" + info.height() + " frame of " + info.format() + " takes "
                + frames().size() + "; check format, width and height"
                + (tight < frames().size() ? ", and set plane-strides if the rows are not padded" : "");
        if (frame == 0) {
            throw new PipelineException(
                    sinkPad().describeOrigin() + (bytes == 0 ? " is empty" : " has only " + bytes + " bytes" + advice));
        } else if (bytes > 0) {
            warn("the last frame of " + sinkPad().describeOrigin() + " is truncated and was left out: it has " + bytes
                    + " bytes" + advice);
        }
    }

    @Override
    long frameCount() {
        return sinkPad()
                .peerQuery(new DurationQuery(Format.BYTES))
                .map(size -> size / frames().size())
                .orElse(-1L);
    }
}
