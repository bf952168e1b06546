package dev.millrace.desktop.internal.sound;

import dev.millrace.audio.AudioFrames;
import dev.millrace.audio.AudioInfo;
import dev.millrace.memory.Buffer;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import java.util.Arrays;

/** The part of a buffer that lies in its segment, in the order of playing, with the running time of its start or NONE. */
final class Sound {
    private final short[] samples;
    private final long runningTime;

    private Sound(short[] samples, long runningTime) {
        this.samples = samples;
        this.runningTime = runningTime;
    }

    static Sound of(Buffer buffer, AudioInfo info, Segment segment) {
        short[] all;
        try (AudioFrames frames = AudioFrames.read(buffer, info)) {
            all = frames.toShorts();
        }
        long pts = buffer.pts();
        if (pts == ClockTime.NONE || segment.format() != Format.TIME) {
            return new Sound(all, ClockTime.NONE);
        }
        int count = all.length / info.channels();
        long end = pts + info.framesToTime(count);
        Segment.Span span = segment.clip(pts, end).orElse(null);
        if (span == null) {
            return new Sound(new short[0], ClockTime.NONE);
        }
        int first = (int) Math.min(count, info.timeToFrames(span.start() - pts));
        int last = (int) Math.max(first, count - info.timeToFrames(end - span.stop()));
        short[] inside = Arrays.copyOfRange(all, first * info.channels(), last * info.channels());
        return segment.rate() > 0
                ? new Sound(inside, segment.toRunningTime(span.start()))
                : new Sound(Samples.reverse(inside, info.channels()), segment.toRunningTime(span.stop()));
    }

    long runningTime() {
        return runningTime;
    }

    /** The samples at a speed, which changes the pitch as a tape would. */
    short[] at(double speed, int channels) {
        int frames = samples.length / channels;
        return Samples.stretch(samples, channels, (int) Math.round(frames / speed));
    }
}
