package dev.millrace.desktop.internal.sound;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.util.function.LongSupplier;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.Control;
import javax.sound.sampled.Line;
import javax.sound.sampled.LineListener;
import javax.sound.sampled.SourceDataLine;
import javax.sound.sampled.TargetDataLine;

/**
 * A mono 48 kHz sound device whose crystal is off by some parts per million. Like a real one it reports its position in
 * coarse steps. As a microphone it records a rising count.
 */
final class SimulatedLine implements SourceDataLine, TargetDataLine {
    static final int RATE = 48_000;

    private static final int CAPACITY = RATE / 5;
    private static final int STEP = 256;

    private final LongSupplier timer;
    private final double framesPerNano;
    private final boolean records;
    private final ByteArrayOutputStream sound = new ByteArrayOutputStream();
    private boolean keepsSound = true;
    private boolean running;
    private boolean open = true;
    private long looked;
    private double position;
    private long exchanged;
    private double starved;

    private SimulatedLine(LongSupplier timer, double ppm, boolean records) {
        this.timer = timer;
        this.framesPerNano = RATE * (1 + ppm / 1e6) / 1e9;
        this.records = records;
    }

    static SimulatedLine speakers(LongSupplier timer, double ppm) {
        return new SimulatedLine(timer, ppm, false);
    }

    static SimulatedLine microphone(LongSupplier timer, double ppm) {
        return new SimulatedLine(timer, ppm, true);
    }

    synchronized SimulatedLine forgetful() {
        keepsSound = false;
        return this;
    }

    private void advance() {
        long now = timer.getAsLong();
        position += running ? (now - looked) * framesPerNano : 0;
        looked = now;
        if (!records && position > exchanged) {
            starved += exchanged > 0 ? position - exchanged : 0;
            position = exchanged;
        }
    }

    /** Exactly how many frames have been played or recorded. */
    synchronized double played() {
        advance();
        return position;
    }

    synchronized long written() {
        return exchanged;
    }

    /** Frames for which it had nothing to play, once it had begun. */
    synchronized double starved() {
        return starved;
    }

    synchronized short[] sound() {
        return Samples.fromBytes(sound.toByteArray());
    }

    @Override
    public synchronized int available() {
        advance();
        long reported = !records && position == exchanged ? exchanged : (long) position / STEP * STEP;
        return 2 * Math.clamp(records ? reported - exchanged : CAPACITY - (exchanged - reported), 0, CAPACITY);
    }

    @Override
    public synchronized int write(byte[] bytes, int offset, int length) {
        assertThat(length)
                .as("a write that would block")
                .isLessThanOrEqualTo(available() + 2 * STEP)
                .isEven();
        if (keepsSound) {
            sound.write(bytes, offset, length);
        }
        exchanged += length / 2;
        return length;
    }

    @Override
    public synchronized int read(byte[] bytes, int offset, int length) {
        assertThat(length).as("a read that would block").isLessThanOrEqualTo(available());
        for (int at = offset; at < offset + length; at += 2, exchanged++) {
            bytes[at] = (byte) exchanged;
            bytes[at + 1] = (byte) (exchanged >> 8);
        }
        return length;
    }

    @Override
    public synchronized void flush() {
        advance();
        if (records) {
            exchanged = (long) position;
        } else {
            position = exchanged;
        }
    }

    @Override
    public synchronized void start() {
        advance();
        running = true;
    }

    @Override
    public synchronized void stop() {
        advance();
        running = false;
    }

    @Override
    public synchronized void close() {
        open = false;
    }

    @Override
    public synchronized boolean isOpen() {
        return open;
    }

    @Override
    public synchronized boolean isRunning() {
        return running;
    }

    @Override
    public AudioFormat getFormat() {
        return new AudioFormat(RATE, 16, 1, true, false);
    }

    @Override
    public int getBufferSize() {
        return 2 * CAPACITY;
    }

    private static AssertionError unused() {
        return new AssertionError("the simulation does not cover this");
    }

    @Override
    public void open() {
        throw unused();
    }

    @Override
    public void open(AudioFormat format) {
        throw unused();
    }

    @Override
    public void open(AudioFormat format, int size) {
        throw unused();
    }

    @Override
    public void drain() {
        throw unused();
    }

    @Override
    public boolean isActive() {
        throw unused();
    }

    @Override
    public int getFramePosition() {
        throw unused();
    }

    @Override
    public long getLongFramePosition() {
        throw unused();
    }

    @Override
    public long getMicrosecondPosition() {
        throw unused();
    }

    @Override
    public float getLevel() {
        throw unused();
    }

    @Override
    public Line.Info getLineInfo() {
        throw unused();
    }

    @Override
    public Control[] getControls() {
        throw unused();
    }

    @Override
    public boolean isControlSupported(Control.Type type) {
        throw unused();
    }

    @Override
    public Control getControl(Control.Type type) {
        throw unused();
    }

    @Override
    public void addLineListener(LineListener listener) {
        throw unused();
    }

    @Override
    public void removeLineListener(LineListener listener) {
        throw unused();
    }
}
