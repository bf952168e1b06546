package dev.millrace.media.internal.job;

import dev.millrace.caps.Caps;
import dev.millrace.media.internal.decode.StreamKind;
import dev.millrace.registry.Registry;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The kinds of file that jobs write, by extension, with their usual codecs; null for no streams of that kind. */
enum Container {
    MP4("mp4mux", Codec.H264, Codec.AAC, "mp4", "m4v"),
    M4A("mp4mux", null, Codec.AAC, "m4a"),
    MOV("qtmux", Codec.H264, Codec.AAC, "mov"),
    MKV("matroskamux", Codec.H264, Codec.AAC, "mkv"),
    MKA("matroskamux", null, Codec.OPUS, "mka"),
    WEBM("webmmux", Codec.VP9, Codec.OPUS, "webm"),
    TS("mpegtsmux", Codec.H264, Codec.AAC, "ts"),
    FLV("flvmux", Codec.H264, Codec.AAC, "flv"),
    AVI("avimux", Codec.H264, Codec.MP3, "avi"),
    OGG("oggmux", null, Codec.VORBIS, "ogg", "oga"),
    OPUS("oggmux", null, Codec.OPUS, "opus"),
    MP3("id3v2mux", null, Codec.MP3, "mp3"),
    AAC("aacparse", null, Codec.AAC, "aac"),
    FLAC("identity", null, Codec.FLAC, "flac"),
    WAV("wavenc", null, Codec.PCM, "wav"),
    Y4M("y4menc", Codec.RAW, null, "y4m");

    private final String muxer;
    private final @Nullable Codec video;
    private final @Nullable Codec audio;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<String> extensions;

    Container(String muxer, @Nullable Codec video, @Nullable Codec audio, String... extensions) {
        this.muxer = muxer;
        this.video = video;
        this.audio = audio;
        this.extensions = List.of(extensions);
    }

    /** Throws {@link IllegalArgumentException}, listing the extensions, if the file has none of them. */
    static Container of(Path file) {
        String extension = extension(file);
        return Arrays.stream(values())
                .filter(container -> container.extensions.contains(extension))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "cannot tell a container from the name \"" + file + "\"; end it with "
                                + Arrays.stream(values())
                                        .map(container -> "." + container)
                                        .collect(Collectors.joining(", "))
                                + (ImageType.find(file).isPresent() ? ", or use frames to write images" : "")));
    }

    static String extension(Path file) {
        String name = String.valueOf(file.getFileName());
        return name.indexOf('.') < 0
                ? ""
                : name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
    }

    /** The elements that make the file's bytes; the streams go to {@code m}. */
    String muxing() {
        return muxer + " name=m" + (this == AAC ? " ! audio/mpeg,stream-format=adts" : "");
    }

    Optional<Codec> usualCodec(StreamKind kind) {
        return Optional.ofNullable(kind == StreamKind.VIDEO ? video : kind == StreamKind.AUDIO ? audio : null);
    }

    /** Whether it holds several streams of one kind. */
    boolean holdsSeveral() {
        return !isBare() && this != FLV && this != OGG;
    }

    /** Whether it can tell players to turn its pictures, and to hide the first of them. */
    boolean keepsEdits() {
        return this == MP4 || this == MOV;
    }

    boolean takes(Caps caps) {
        return usualCodec(StreamKind.of(caps))
                .filter(usual -> isBare()
                        ? usual.caps().canIntersect(caps)
                        : Registry.getDefault().factory(muxer).canTake(caps))
                .isPresent();
    }

    /** Whether the extension names the one codec that it holds. */
    private boolean isBare() {
        return compareTo(OPUS) >= 0;
    }

    @Override
    public String toString() {
        return extensions.getFirst();
    }
}
