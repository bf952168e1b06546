package dev.millrace.media;

import dev.millrace.caps.Structure;
import dev.millrace.media.internal.job.Survey;
import dev.millrace.time.ClockTime;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** What {@link Media#discover()} found. Immutable. */
public final class MediaInfo {
    private final Survey survey;

    MediaInfo(Survey survey) {
        this.survey = survey;
    }

    /** The media type of the container, or of the stream if it has none, such as {@code video/quicktime}. */
    public String type() {
        return survey.type();
    }

    /** Empty for a live stream, a still image, or a file that does not say. */
    public Optional<Duration> duration() {
        return ClockTime.toDuration(survey.duration());
    }

    /** Whether a job can jump to a time, rather than decode all that lies before it. */
    public boolean isSeekable() {
        return survey.seekable();
    }

    /** The tags of the whole, one field for each, under GStreamer's names such as {@code title}. */
    public Structure tags() {
        return survey.tags();
    }

    /** Video first, then audio, then the rest. Cover art is no stream. */
    public List<StreamInfo> streams() {
        return survey.tracks().stream().map(StreamInfo::new).toList();
    }

    /** The first video stream. */
    public Optional<StreamInfo> video() {
        return streams().stream().filter(StreamInfo::isVideo).findFirst();
    }

    /** The first audio stream. */
    public Optional<StreamInfo> audio() {
        return streams().stream().filter(StreamInfo::isAudio).findFirst();
    }

    @Override
    public String toString() {
        return type()
                + duration()
                        .map(length -> ", " + ClockTime.format(length.toNanos()))
                        .orElse("") + ", " + streams();
    }
}
