package dev.millrace.audio;

import dev.millrace.caps.Bitmask;
import dev.millrace.caps.Caps;
import dev.millrace.caps.IntRange;
import dev.millrace.caps.Structure;
import dev.millrace.caps.ValueList;
import dev.millrace.time.ClockTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the caps {@code audio/x-raw} say about a stream. A frame is one sample of every channel. Immutable.
 *
 * {@snippet :
 * Caps caps = AudioInfo.of(AudioFormat.S16LE, 48_000, 2).toCaps();
 * }
 */
public final class AudioInfo {
    /** The name of raw audio in caps. */
    public static final String MEDIA_TYPE = "audio/x-raw";

    /** The most frames a second. */
    public static final int MAX_RATE = 100_000_000;

    /** The most channels. */
    public static final int MAX_CHANNELS = 1024;

    private static final long KNOWN_POSITIONS = 2 * ChannelPosition.SURROUND_RIGHT.mask() - 1;

    private final AudioFormat format;
    private final int rate;
    private final int channels;
    private final AudioLayout layout;
    private final long channelMask;

    private AudioInfo(AudioFormat format, int rate, int channels, AudioLayout layout, long channelMask) {
        if (rate < 1 || rate > MAX_RATE) {
            throw new IllegalArgumentException("a sample rate of " + rate + " is outside the range 1 to " + MAX_RATE);
        } else if (channels < 1 || channels > MAX_CHANNELS) {
            throw new IllegalArgumentException(channels + " channels are outside the range 1 to " + MAX_CHANNELS);
        } else if (channelMask != 0 && Long.bitCount(channelMask & KNOWN_POSITIONS) != channels) {
            throw new IllegalArgumentException("the channel mask 0x" + Long.toHexString(channelMask) + " does not name "
                    + channels + " positions; set one bit for each channel, or none");
        }
        this.format = format;
        this.rate = rate;
        this.channels = channels;
        this.layout = layout;
        this.channelMask = channelMask & KNOWN_POSITIONS;
    }

    /**
     * Interleaved audio with the {@linkplain ChannelPosition#defaultMask usual positions}.
     *
     * @throws IllegalArgumentException if the rate or the channels are beyond the limits
     */
    public static AudioInfo of(AudioFormat format, int rate, int channels) {
        return new AudioInfo(format, rate, channels, AudioLayout.INTERLEAVED, ChannelPosition.defaultMask(channels));
    }

    /**
     * Reads fixed caps. Without a layout they are interleaved, and without a mask they have the usual positions.
     *
     * @throws IllegalArgumentException naming what is missing or wrong
     */
    public static AudioInfo fromCaps(Caps caps) {
        if (!caps.isFixed() || !caps.structure(0).name().equals(MEDIA_TYPE)) {
            throw new IllegalArgumentException("the caps " + caps + " are not one kind of " + MEDIA_TYPE);
        }
        Structure fields = caps.structure(0);
        AudioFormat format =
                AudioFormat.find(fields.getString("format").orElse("")).orElseThrow(() -> lacks(caps, "format=S16LE"));
        int rate = fields.getInt("rate").orElseThrow(() -> lacks(caps, "rate=48000"));
        int channels = fields.getInt("channels").orElseThrow(() -> lacks(caps, "channels=2"));
        AudioLayout layout = switch (fields.getString("layout").orElse("interleaved")) {
            case "interleaved" -> AudioLayout.INTERLEAVED;
            case "non-interleaved" -> AudioLayout.NON_INTERLEAVED;
            default -> throw lacks(caps, "layout=interleaved");
        };
        long mask = fields.fields().get("channel-mask") instanceof Bitmask given
                ? given.bits()
                : ChannelPosition.defaultMask(channels);
        return new AudioInfo(format, rate, channels, layout, mask);
    }

    private static IllegalArgumentException lacks(Caps caps, String example) {
        return new IllegalArgumentException("the caps " + caps + " need a field such as " + example);
    }

    /** Caps for a pad template: these formats, or all if none is given, at any rate and channels, in both layouts. */
    public static Caps templateCaps(AudioFormat... formats) {
        return template(
                ValueList.of(AudioLayout.INTERLEAVED.capsName(), AudioLayout.NON_INTERLEAVED.capsName()), formats);
    }

    /** Like {@link #templateCaps(AudioFormat...)}, in one layout. */
    public static Caps templateCaps(AudioLayout layout, AudioFormat... formats) {
        return template(layout.capsName(), formats);
    }

    private static Caps template(Object layout, AudioFormat[] formats) {
        List<Object> names = new ArrayList<>();
        for (AudioFormat format : formats.length == 0 ? AudioFormat.values() : formats) {
            names.add(format.name());
        }
        return Caps.of(Structure.of(MEDIA_TYPE)
                .with("format", names.size() == 1 ? names.getFirst() : new ValueList(names))
                .with("layout", layout)
                .with("rate", new IntRange(1, MAX_RATE))
                .with("channels", new IntRange(1, MAX_CHANNELS)));
    }

    /** Fixed caps, with a {@code channel-mask} unless the stream is mono. */
    public Caps toCaps() {
        Structure fields = Structure.of(MEDIA_TYPE)
                .with("format", format.name())
                .with("layout", layout.capsName())
                .with("rate", rate)
                .with("channels", channels);
        return Caps.of(
                channels == 1 && channelMask == 0 ? fields : fields.with("channel-mask", new Bitmask(channelMask)));
    }

    /**
     * How each sample is stored.
     */
    public AudioFormat format() {
        return format;
    }

    /** Frames a second. */
    public int rate() {
        return rate;
    }

    /**
     * The samples in a frame.
     */
    public int channels() {
        return channels;
    }

    /**
     * How the channels of a buffer are arranged.
     */
    public AudioLayout layout() {
        return layout;
    }

    /** One {@linkplain ChannelPosition#mask() bit} for each channel, or 0 for mono and for channels with no position. */
    public long channelMask() {
        return channelMask;
    }

    /** The position of each channel; unmodifiable. */
    public List<ChannelPosition> positions() {
        if (channelMask == 0) {
            return Collections.nCopies(channels, channels == 1 ? ChannelPosition.MONO : ChannelPosition.NONE);
        }
        return Arrays.stream(ChannelPosition.values())
                .filter(position -> (position.mask() & channelMask) != 0)
                .toList();
    }

    /**
     * The same in another sample format.
     */
    public AudioInfo withFormat(AudioFormat format) {
        return new AudioInfo(format, rate, channels, layout, channelMask);
    }

    /**
     * The same at another rate.
     *
     * @throws IllegalArgumentException if it is not from 1 to {@link #MAX_RATE}
     */
    public AudioInfo withRate(int rate) {
        return new AudioInfo(format, rate, channels, layout, channelMask);
    }

    /**
     * The same in another layout.
     */
    public AudioInfo withLayout(AudioLayout layout) {
        return new AudioInfo(format, rate, channels, layout, channelMask);
    }

    /**
     * The same with other positions: one bit for each channel, or 0 for none.
     *
     * @throws IllegalArgumentException if the mask names another number of positions
     */
    public AudioInfo withChannelMask(long channelMask) {
        return new AudioInfo(format, rate, channels, layout, channelMask);
    }

    /**
     * The bytes of one sample of every channel.
     */
    public int bytesPerFrame() {
        return format.bytesPerSample() * channels;
    }

    /** How many nanoseconds so many frames last, rounded down. */
    public long framesToTime(long frames) {
        return ClockTime.scale(frames, ClockTime.SECOND, rate);
    }

    /** How many frames last so many nanoseconds, to the nearest, so that it undoes {@link #framesToTime}. */
    public long timeToFrames(long nanoseconds) {
        return ClockTime.scaleRound(nanoseconds, rate, ClockTime.SECOND);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof AudioInfo that
                && format == that.format
                && rate == that.rate
                && channels == that.channels
                && layout == that.layout
                && channelMask == that.channelMask;
    }

    @Override
    public int hashCode() {
        return Objects.hash(format, rate, channels, layout, channelMask);
    }

    /**
     * The text of {@link #toCaps()}.
     */
    @Override
    public String toString() {
        return toCaps().toString();
    }
}
