package dev.millrace.desktop.internal.sound;

import dev.millrace.audio.AudioFormat;
import dev.millrace.audio.AudioInfo;
import dev.millrace.graph.PipelineException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import javax.sound.sampled.AudioSystem;
import javax.sound.sampled.DataLine;
import javax.sound.sampled.LineUnavailableException;
import javax.sound.sampled.Mixer;
import javax.sound.sampled.SourceDataLine;
import javax.sound.sampled.TargetDataLine;

/** Opens the machine's sound devices, for 16-bit little-endian samples. */
final class Lines {
    /** Gives an open line, or throws {@link PipelineException} saying why there is none. */
    interface Opener {
        DataLine open(String device, long bufferMicros);
    }

    private Lines() {}

    static DataLine speakers(String device, long bufferMicros) {
        return open(SourceDataLine.class, device, bufferMicros);
    }

    static DataLine microphone(String device, long bufferMicros) {
        return open(TargetDataLine.class, device, bufferMicros);
    }

    static AudioInfo infoOf(DataLine line) {
        return AudioInfo.of(
                AudioFormat.S16LE,
                Math.round(line.getFormat().getSampleRate()),
                line.getFormat().getChannels());
    }

    private static DataLine open(Class<? extends DataLine> type, String device, long bufferMicros) {
        String problem = "the system lists none";
        try {
            Mixer mixer = device.isEmpty() || device.equals("default") ? null : find(type, device);
            for (int channels : new int[] {2, 1}) {
                for (int rate : new int[] {48_000, 44_100, 16_000}) {
                    var format = new javax.sound.sampled.AudioFormat(rate, Short.SIZE, channels, true, false);
                    int size = (int) Math.max(64, rate * bufferMicros / 1_000_000) * format.getFrameSize();
                    DataLine.Info wanted = new DataLine.Info(type, format);
                    if (mixer == null ? AudioSystem.isLineSupported(wanted) : mixer.isLineSupported(wanted)) {
                        try {
                            return open(
                                    mixer == null ? AudioSystem.getLine(wanted) : mixer.getLine(wanted), format, size);
                        } catch (LineUnavailableException e) {
                            problem = "it is busy or refuses 16-bit sound: " + e.getMessage();
                        }
                    }
                }
            }
        } catch (LinkageError e) {
            problem = "Java's sound library cannot be loaded: " + e.getMessage();
        }
        throw new PipelineException("there is no sound device "
                + (type == SourceDataLine.class ? "to play on" : "to record from") + " (" + problem + ")");
    }

    private static DataLine open(javax.sound.sampled.Line line, javax.sound.sampled.AudioFormat format, int size)
            throws LineUnavailableException {
        if (line instanceof SourceDataLine speakers) {
            speakers.open(format, size);
        } else {
            ((TargetDataLine) line).open(format, size);
        }
        return (DataLine) line;
    }

    /** ALSA's {@code hw:1,0} is part of the name that Java gives that device. */
    private static Mixer find(Class<? extends DataLine> type, String device) {
        List<String> names = new ArrayList<>();
        for (Mixer.Info info : AudioSystem.getMixerInfo()) {
            Mixer mixer = AudioSystem.getMixer(info);
            if (mixer.isLineSupported(new javax.sound.sampled.Line.Info(type))) {
                if (info.getName().toLowerCase(Locale.ROOT).contains(device.toLowerCase(Locale.ROOT))) {
                    return mixer;
                }
                names.add(info.getName());
            }
        }
        throw new PipelineException("there is no sound device named \"" + device + "\" ("
                + (names.isEmpty() ? "the system lists none" : "there are: " + String.join("; ", names)) + ")");
    }
}
