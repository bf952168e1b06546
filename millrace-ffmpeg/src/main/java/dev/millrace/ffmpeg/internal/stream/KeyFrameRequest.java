package dev.millrace.ffmpeg.internal.stream;

import dev.millrace.caps.Structure;
import dev.millrace.caps.Unsigned;
import dev.millrace.event.CustomEvent;
import dev.millrace.event.Direction;
import dev.millrace.event.Event;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Asks an encoder for key frames, as GStreamer's custom event {@code GstForceKeyUnit} does.
 *
 * @param runningTime when the first is wanted; zero or less for at once
 * @param interval the time between further ones, or zero for none
 */
public record KeyFrameRequest(long runningTime, long interval) {
    private static final String NAME = "GstForceKeyUnit";

    public static Optional<KeyFrameRequest> from(Event event) {
        return event instanceof CustomEvent custom && custom.structure().name().equals(NAME)
                ? Optional.of(new KeyFrameRequest(
                        time(custom.structure(), "running-time"), time(custom.structure(), "interval")))
                : Optional.empty();
    }

    private static long time(Structure fields, String name) {
        return switch (fields.get(name).orElse(0)) {
            case Unsigned value -> value.value();
            case Number value -> value.longValue();
            default -> 0;
        };
    }

    public Event toEvent() {
        return new CustomEvent(
                Structure.of(NAME).with("running-time", runningTime).with("interval", interval),
                Direction.UPSTREAM,
                false);
    }

    /** What is still wanted after a key frame at a time. */
    public @Nullable KeyFrameRequest after(long time) {
        return interval <= 0
                ? null
                : new KeyFrameRequest(runningTime + ((time - runningTime) / interval + 1) * interval, interval);
    }
}
