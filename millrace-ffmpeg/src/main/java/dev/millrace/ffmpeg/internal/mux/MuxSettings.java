package dev.millrace.ffmpeg.internal.mux;

import dev.millrace.ffmpeg.internal.av.Options;
import dev.millrace.node.Property;
import dev.millrace.time.ClockTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The properties of one kind of muxer, and what they mean to FFmpeg. */
final class MuxSettings {
    private static final Property<Boolean> FAST_START = Property.ofBoolean(
            "faststart", false, "Put the index first, so that playing can start before the download ends");
    private static final Property<String> FAST_START_FILE =
            Property.ofString("faststart-file", "", "Where the data waits for faststart; by default a temporary file");
    private static final Property<Integer> FRAGMENT = count(
            "fragment-duration",
            0,
            "The most milliseconds in a fragment, each of which plays without what follows; 0 for none");
    private static final Property<Integer> MOVIE_SCALE =
            count("movie-timescale", 0, "Units a second in the movie's header; 0 to suit the streams");
    private static final Property<Integer> TRACK_SCALE =
            count("trak-timescale", 0, "Units a second in video tracks; 0 to suit the frame rate");
    private static final Property<Boolean> STREAMABLE =
            Property.ofBoolean("streamable", false, "Never go back to write the length and index");
    private static final Property<Boolean> OFFSET_TO_ZERO =
            Property.ofBoolean("offset-to-zero", false, "Start the file at time zero, however late the first data is");
    private static final Property<Long> CLUSTER =
            nanos("max-cluster-duration", 5 * ClockTime.SECOND, "The most nanoseconds in a cluster");
    private static final Property<Long> PAGE =
            nanos("max-page-delay", ClockTime.SECOND / 2, "The most nanoseconds in a page");
    private static final Property<Integer> ALIGNMENT = Property.ofInt(
                    "alignment", -1, "Packets in each buffer, such as 7 for UDP; 0 or -1 for as many as are ready")
            .withRange(-1, 1 << 16);
    private static final Property<Long> BITRATE =
            nanos("bitrate", 0, "Pad to this many bits a second; 0 for no padding");
    private static final Property<Boolean> M2TS =
            Property.ofBoolean("m2ts-mode", false, "Write the 192-byte packets of Blu-ray");
    private static final Property<Integer> PAT_INTERVAL =
            count("pat-interval", 9000, "90 kHz ticks between program tables");
    private static final Property<Integer> PMT_INTERVAL =
            count("pmt-interval", 9000, "90 kHz ticks between stream tables");
    private static final Property<Integer> PCR_INTERVAL =
            count("pcr-interval", 3600, "90 kHz ticks between clock references");

    private static final int TS_CLOCK = 90_000;
    private static final int TS_DELAY_MICROS = 300_000;
    private static final int LIVE_CLUSTER_MILLIS = 500;

    private final OutputFormat format;
    private final Map<Property<?>, Object> values = new HashMap<>();

    /** {@code source} gives the value of each of the format's {@link #properties}. */
    MuxSettings(OutputFormat format, Function<Property<?>, Object> source) {
        this.format = format;
        properties(format).forEach(property -> values.put(property, source.apply(property)));
    }

    private static Property<Integer> count(String name, int usual, String description) {
        return Property.ofInt(name, usual, description).withRange(0, Integer.MAX_VALUE / 1000);
    }

    private static Property<Long> nanos(String name, long usual, String description) {
        return Property.ofLong(name, usual, description).withRange(0L, Long.MAX_VALUE);
    }

    static List<Property<?>> properties(OutputFormat format) {
        return switch (format) {
            case MP4, MOV -> List.of(FAST_START, FAST_START_FILE, FRAGMENT, STREAMABLE, MOVIE_SCALE, TRACK_SCALE);
            case MATROSKA, WEBM -> List.of(STREAMABLE, OFFSET_TO_ZERO, CLUSTER);
            case OGG -> List.of(PAGE);
            case TS -> List.of(ALIGNMENT, BITRATE, M2TS, PAT_INTERVAL, PMT_INTERVAL, PCR_INTERVAL);
            case FLV -> List.of(STREAMABLE);
            case AVI, ID3, XING -> List.of();
        };
    }

    private <T> T get(Property<T> property) {
        return property.type().cast(values.getOrDefault(property, property.defaultValue()));
    }

    OutputFormat format() {
        return format;
    }

    boolean isFragmented() {
        return get(FRAGMENT) > 0;
    }

    /** Whether it would go back to complete what it has written, if it could. */
    boolean wantsSeeking() {
        return format.isIso()
                ? !isFragmented()
                : !get(STREAMABLE) && format != OutputFormat.TS && format != OutputFormat.OGG;
    }

    boolean holdsCover() {
        return format == OutputFormat.ID3 || (format == OutputFormat.MP4 && !isFragmented());
    }

    boolean isFastStart() {
        return get(FAST_START) && !isFragmented();
    }

    String fastStartFile() {
        return get(FAST_START_FILE);
    }

    /** Whether the file starts at time zero even if its first data comes later. */
    boolean startsAtZero() {
        return format != OutputFormat.TS && (!format.isMatroska() || get(OFFSET_TO_ZERO));
    }

    int packetSize() {
        return get(M2TS) ? 192 : 188;
    }

    /** The size of every output buffer, or 0 for any. */
    int chunkSize() {
        return Math.max(0, get(ALIGNMENT)) * packetSize();
    }

    /** {@code usualScale} makes the edit lists of MP4 exact. */
    Options options(boolean seekable, boolean spooled, int usualScale) {
        Options options = new Options();
        return switch (format) {
            case MP4, MOV ->
                options.set("movie_timescale", get(MOVIE_SCALE) > 0 ? get(MOVIE_SCALE) : usualScale)
                        .set("video_track_timescale", get(TRACK_SCALE))
                        .setIf(spooled, "movflags", "+faststart")
                        .setIf(
                                isFragmented(),
                                "movflags",
                                "+frag_keyframe+delay_moov+default_base_moof"
                                        + (get(STREAMABLE) ? "+skip_trailer" : ""))
                        .set("frag_duration", get(FRAGMENT) * 1000)
                        .set("min_frag_duration", get(FRAGMENT) * 500);
            case MATROSKA, WEBM ->
                options.set(
                        "cluster_time_limit",
                        Math.min(
                                seekable ? Short.MAX_VALUE : LIVE_CLUSTER_MILLIS,
                                get(CLUSTER) / ClockTime.MILLISECOND));
            case OGG -> options.set("page_duration", Math.max(1, get(PAGE) / ClockTime.MICROSECOND));
            case TS ->
                options.set("max_delay", TS_DELAY_MICROS)
                        .set("pes_payload_size", 0)
                        .set("mpegts_m2ts_mode", get(M2TS) ? 1 : 0)
                        .setIf(get(BITRATE) > 0, "muxrate", get(BITRATE))
                        .set("pat_period", Math.min(get(PAT_INTERVAL), get(PMT_INTERVAL)) * 1000L / TS_CLOCK + "ms")
                        .set("pcr_period", get(PCR_INTERVAL) * 1000L / TS_CLOCK);
            case FLV -> options.setIf(!seekable, "flvflags", "no_duration_filesize");
            case XING -> options.set("id3v2_version", 0);
            case AVI, ID3 -> options;
        };
    }
}
