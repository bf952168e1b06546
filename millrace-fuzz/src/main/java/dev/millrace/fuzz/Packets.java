package dev.millrace.fuzz;

import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import dev.millrace.testkit.Harness;
import dev.millrace.time.ClockTime;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;

/** Inputs that are a series of packets: a byte that picks a setting, and then each packet after a length and a delay. */
final class Packets {
    private Packets() {}

    static byte[] encode(int setting, List<byte[]> packets) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        bytes.write(setting);
        for (byte[] packet : packets) {
            bytes.write(packet.length);
            bytes.write(4);
            bytes.writeBytes(packet);
        }
        return bytes.toByteArray();
    }

    static <T> T setting(byte[] input, List<T> choices) {
        return choices.get(input.length == 0 ? 0 : (input[0] & 0xff) % choices.size());
    }

    /** Gives each packet with the milliseconds, up to a minute, since the one before. */
    static void forEach(byte[] input, ObjIntConsumer<byte[]> action) {
        for (int at = 1; at + 2 <= input.length; at += 2 + (input[at] & 0xff)) {
            int delay = input[at + 1] & 0xff;
            action.accept(
                    Arrays.copyOfRange(input, at + 2, Math.min(input.length, at + 2 + (input[at] & 0xff))),
                    delay * delay);
        }
    }

    /** Pushes the packets, stamped with their arrival, and reads all that comes out. */
    static void play(Harness harness, byte[] input) {
        harness.play();
        long[] now = {0};
        forEach(input, (packet, delay) -> {
            now[0] += delay * ClockTime.MILLISECOND;
            harness.clock().advance(Duration.ofMillis(delay));
            harness.push(Buffer.copyOf(packet).setPts(now[0]));
        });
        try {
            harness.end().pullAll(sample -> sample.buffer().toArray());
        } catch (PipelineException e) {
            Checks.requireClear(e);
        }
        Checks.requireSound(harness.pipeline());
    }
}
