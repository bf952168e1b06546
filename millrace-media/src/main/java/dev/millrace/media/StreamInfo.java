package dev.millrace.media;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Fraction;
import dev.millrace.caps.Structure;
import dev.millrace.media.internal.decode.StreamKind;
import dev.millrace.media.internal.job.Track;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** One stream as it is stored. What does not apply to its kind, or is not known, is empty. Immutable. */
public final class StreamInfo {
    private final Track track;

    StreamInfo(Track track) {
        this.track = track;
    }

    /** True for a still image too. */
    public boolean isVideo() {
        return track.kind() == StreamKind.VIDEO;
    }

    /** Whether it is sound. Subtitles and data are neither audio nor video. */
    public boolean isAudio() {
        return track.kind() == StreamKind.AUDIO;
    }

    /** The codec's everyday name, such as {@code h264}, {@code aac} or {@code pcm}. */
    public String codec() {
        return track.codecName();
    }

    /** Its full type, with details such as the profile and the codec's headers. */
    public Caps caps() {
        return track.caps();
    }

    /** The stream's own tags, one field for each, such as {@code language-code} and {@code image-orientation}. */
    public Structure tags() {
        return track.tags();
    }

    /** In pixels, before any rotation. */
    public OptionalInt width() {
        return track.type().getInt("width");
    }

    /** In pixels, before any rotation. */
    public OptionalInt height() {
        return track.type().getInt("height");
    }

    /** Frames a second. */
    public Optional<Fraction> frameRate() {
        return track.type().getFraction("framerate").filter(rate -> rate.numerator() > 0);
    }

    /** The degrees clockwise that turn the picture upright: 0, 90, 180 or 270. */
    public int rotation() {
        String orientation = tags().getString("image-orientation").orElse("");
        return IntStream.of(90, 180, 270)
                .filter(degrees -> orientation.endsWith("-" + degrees))
                .findFirst()
                .orElse(0);
    }

    /** Samples a second. */
    public OptionalInt sampleRate() {
        return track.type().getInt("rate");
    }

    /** The number of channels of sound. */
    public OptionalInt channels() {
        return track.type().getInt("channels");
    }

    /** Such as {@code h264, 1280x720, 29.97 fps}. */
    @Override
    public String toString() {
        StringBuilder text = new StringBuilder(codec());
        width().ifPresent(width -> text.append(", ").append(width).append('x').append(height().orElse(0)));
        frameRate()
                .ifPresent(rate -> text.append(", ")
                        .append(String.format(Locale.ROOT, "%.3f", rate.toDouble())
                                .replaceFirst("\\.?0+$", ""))
                        .append(" fps"));
        text.append(rotation() == 0 ? "" : ", rotated " + rotation() + " degrees");
        sampleRate().ifPresent(rate -> text.append(", ").append(rate).append(" Hz"));
        channels().ifPresent(count -> text.append(", ").append(count).append(count == 1 ? " channel" : " channels"));
        return text.toString();
    }
}
