package dev.millrace.media.internal.job;

import dev.millrace.audio.AudioFormat;
import dev.millrace.audio.AudioInfo;
import dev.millrace.media.internal.decode.StreamKind;

/**
 * Takes the sound of an input as interleaved floats.
 *
 * @param input what to read
 * @param span the part to take
 * @param rate samples a second
 * @param channels how many channels to mix to
 */
public record SoundJob(Input input, Span span, int rate, int channels) {
    public SoundJob {
        AudioInfo.of(AudioFormat.F32LE, rate, channels);
    }

    public Reader open() {
        return new Reader(input, StreamKind.AUDIO, line(), span.from() - Run.RUN_UP, span, (_, _) -> {});
    }

    public String launchLine() {
        return input.printable(line());
    }

    private String line() {
        return input.head() + " ! audioconvert ! audioresample ! audio/x-raw,format=F32LE,layout=interleaved,rate="
                + rate + ",channels=" + channels + (span.equals(Span.ALL) ? "" : " ! timecut" + span.properties())
                + " ! " + Reader.SINK;
    }
}
