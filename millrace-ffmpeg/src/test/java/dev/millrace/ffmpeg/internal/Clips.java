package dev.millrace.ffmpeg.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.Millrace;
import dev.millrace.caps.Bytes;
import dev.millrace.caps.Structure;
import dev.millrace.elements.AppSink;
import dev.millrace.event.TagEvent;
import dev.millrace.ffmpeg.internal.stream.Tags;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.PipelineException;
import dev.millrace.graph.Probe;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.Sample;
import dev.millrace.message.TagMessage;
import dev.millrace.message.WarningMessage;
import dev.millrace.time.ClockTime;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;

/** Makes test media with the module's own encoders, and reads it back. */
final class Clips {
    static final int FRAMES = 50;
    static final int RATE = 48_000;
    static final int SAMPLES = 96_000;
    static final long FRAME = 40 * ClockTime.MILLISECOND;
    static final String VIDEO =
            "videotestsrc num-buffers=50 pattern=ball ! video/x-raw,format=I420,width=96,height=64,framerate=25/1";
    static final String SOUND =
            "audiotestsrc num-buffers=96 samplesperbuffer=1000 ! audio/x-raw,format=S16LE,rate=48000,channels=2";
    static final String TO_I420 = "videoconvert ! video/x-raw,format=I420";
    static final String TO_S16 = "audioconvert dithering=none ! audio/x-raw,format=S16LE";

    private Clips() {}

    /** A buffer's stream time, caps and bytes. */
    record Piece(long time, Structure caps, Bytes bytes) {
        static Piece of(Sample sample) {
            return new Piece(
                    sample.segment().toStreamTime(sample.buffer().pts()),
                    sample.caps().structure(0),
                    Bytes.of(sample.buffer().toArray()));
        }
    }

    /** What came of a run. */
    record Outcome(List<Piece> pieces, List<String> warnings, Structure tags, String failure) {}

    static void run(String line, Object... values) {
        try (Pipeline pipeline = Millrace.parse(line, values)) {
            pipeline.run();
        }
    }

    /** Two seconds of picture and sound. */
    static Path movie(Path file, String video, String audio, String muxer) {
        run(
                VIDEO + " ! videoconvert ! " + video + " ! " + muxer + " name=m ! filesink location=?  " + SOUND
                        + " ! audioconvert ! " + audio + " ! m.",
                file);
        return file;
    }

    /** Runs a line to which an appsink is added. */
    static Outcome attempt(String line, Object... values) {
        List<Piece> pieces = new ArrayList<>();
        List<String> warnings = new CopyOnWriteArrayList<>();
        AtomicReference<Structure> tags = new AtomicReference<>(Tags.NONE);
        try (Pipeline pipeline = Millrace.parse(line + " ! appsink name=out sync=false", values)) {
            pipeline.bus().addSyncHandler(message -> {
                if (message instanceof WarningMessage warning) {
                    warnings.add(warning.text());
                } else if (message instanceof TagMessage news) {
                    tags.accumulateAndGet(news.tags(), Tags::merge);
                }
                return true;
            });
            pipeline.play();
            pipeline.element("out", AppSink.class).forEach(sample -> pieces.add(Piece.of(sample)));
            pipeline.run();
            return new Outcome(pieces, warnings, tags.get(), "");
        } catch (PipelineException e) {
            return new Outcome(pieces, warnings, tags.get(), e.getMessage());
        }
    }

    /** Like {@link #attempt}, for a line that must run cleanly. */
    static List<Piece> collect(String line, Object... values) {
        Outcome outcome = attempt(line, values);
        assertThat(outcome.failure()).isEmpty();
        assertThat(outcome.warnings()).isEmpty();
        return outcome.pieces();
    }

    static List<Piece> read(Path file, String chain) {
        return collect("filesrc location=? ! " + chain, file);
    }

    static byte[] bytes(List<Piece> pieces) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        pieces.forEach(piece -> all.writeBytes(piece.bytes().toArray()));
        return all.toByteArray();
    }

    static double psnr(byte[] expected, byte[] actual) {
        assertThat(actual).hasSameSizeAs(expected);
        double error = IntStream.range(0, expected.length)
                .mapToDouble(i -> Math.pow((expected[i] & 0xff) - (actual[i] & 0xff), 2))
                .average()
                .orElseThrow();
        return 10 * Math.log10(255 * 255 / error);
    }

    /** The signal-to-noise ratio of 16-bit samples. */
    static double snr(byte[] expected, byte[] actual) {
        assertThat(actual).hasSameSizeAs(expected);
        ByteBuffer a = ByteBuffer.wrap(expected).order(ByteOrder.LITTLE_ENDIAN);
        ByteBuffer b = ByteBuffer.wrap(actual).order(ByteOrder.LITTLE_ENDIAN);
        double signal = 0;
        double noise = 0;
        while (a.hasRemaining()) {
            double sample = a.getShort();
            signal += sample * sample;
            noise += Math.pow(sample - b.getShort(), 2);
        }
        return 10 * Math.log10(signal / noise);
    }

    /** An element that adds tags to the stream. */
    static void tag(Pipeline pipeline, String element, Structure tags, boolean global) {
        SrcPad pad = pipeline.element(element).srcPads().getFirst();
        AtomicBoolean sent = new AtomicBoolean();
        pad.addProbe(new Probe() {
            @Override
            public Buffer onBuffer(Buffer buffer) {
                if (!sent.getAndSet(true)) {
                    pad.push(new TagEvent(tags, global));
                }
                return buffer;
            }
        });
    }

    static int indexOf(byte[] data, String text) {
        return new String(data, StandardCharsets.ISO_8859_1).indexOf(text);
    }
}
