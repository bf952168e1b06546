package dev.millrace.media.internal.job;

import dev.millrace.caps.Caps;
import dev.millrace.media.internal.decode.StreamKind;
import dev.millrace.registry.Registry;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The codecs that jobs know by name, each with its encoders, the preferred first. */
enum Codec {
    H264("video/x-h264", "avc", "x264enc", "openh264enc"),
    H265("video/x-h265", "hevc", "x265enc"),
    VP8("video/x-vp8", "", "vp8enc"),
    VP9("video/x-vp9", "", "vp9enc"),
    AV1("video/x-av1", "", "svtav1enc", "av1enc"),
    MJPEG("image/jpeg", "jpeg", "jpegenc"),
    PNG("image/png", "", "pngenc"),
    FFV1("video/x-ffv", "", "avenc_ffv1"),
    RAW("video/x-raw", "rawvideo"),
    AAC("audio/mpeg,mpegversion={4,2}", "", "avenc_aac"),
    MP3("audio/mpeg,mpegversion=1,layer=3", "", "lamemp3enc"),
    OPUS("audio/x-opus", "", "opusenc"),
    VORBIS("audio/x-vorbis", "", "vorbisenc"),
    FLAC("audio/x-flac", "", "flacenc"),
    PCM("audio/x-raw", "wav");

    private final String type;
    private final String alias;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<String> encoders;

    Codec(String type, String alias, String... encoders) {
        this.type = type;
        this.alias = alias;
        this.encoders = List.of(encoders);
    }

    static Optional<Codec> of(Caps caps) {
        return Arrays.stream(values())
                .filter(codec -> codec.caps().canIntersect(caps))
                .findFirst();
    }

    static Optional<Codec> named(String name, StreamKind kind) {
        return all(kind)
                .filter(codec -> codec.label().equals(name) || (!name.isEmpty() && codec.alias.equals(name)))
                .findFirst();
    }

    static Stream<Codec> all(StreamKind kind) {
        return Arrays.stream(values()).filter(codec -> StreamKind.of(codec.caps()) == kind);
    }

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    Caps caps() {
        return Caps.parse(type);
    }

    boolean isLossless() {
        return this == FLAC || this == PCM;
    }

    /** Whether its encoders take only even widths and heights. */
    boolean needsEvenSize() {
        return this == H264 || this == H265 || this == AV1;
    }

    /**
     * The best encoder that is installed; empty for raw data.
     *
     * @throws IllegalArgumentException with the registry's advice if none is
     */
    Optional<String> encoder() {
        Registry registry = Registry.getDefault();
        return encoders.isEmpty()
                ? Optional.empty()
                : encoders.stream()
                        .filter(name -> registry.find(name).isPresent())
                        .findFirst()
                        .or(() ->
                                Optional.of(registry.factory(encoders.getLast()).name()));
    }
}
