package dev.millrace.desktop.internal.sound;

import dev.millrace.graph.Element;
import dev.millrace.graph.PipelineException;
import dev.millrace.node.Property;
import dev.millrace.time.Clock;
import dev.millrace.time.ClockTime;
import dev.millrace.wait.WaitReason;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import javax.sound.sampled.DataLine;
import org.jspecify.annotations.Nullable;

/** What the speakers and the microphone share: the properties that choose a line, its opening, and its clock. */
final class SoundDevice {
    /** A device that takes or gives nothing for this long has gone. */
    static final long PATIENCE = 10 * ClockTime.SECOND;

    private static final Property<String> DEVICE =
            Property.ofString("device", "", "Part of the name of the sound device; unset, the system's default");
    private static final Property<Long> BUFFER_TIME = Property.ofLong(
                    "buffer-time", 200_000, "Microseconds of sound that the device holds")
            .withRange(1L, 10_000_000L);
    private static final Property<Long> LATENCY_TIME = Property.ofLong(
                    "latency-time", 10_000, "Microseconds from one exchange with the device to the next")
            .withRange(1L, 10_000_000L);
    private static final Property<Boolean> PROVIDE_CLOCK =
            Property.ofBoolean("provide-clock", true, "Offer the pipeline a clock that keeps the device's time");

    /** For the owner to declare. */
    static final List<Property<?>> PROPERTIES = List.of(DEVICE, BUFFER_TIME, LATENCY_TIME, PROVIDE_CLOCK);

    final LineClock clock;
    final WaitReason reason;
    private final Element owner;
    private final Lines.Opener opener;
    private final boolean required;

    /** Unless it is {@code required}, the owner may do without the default device. */
    SoundDevice(Element owner, Lines.Opener opener, boolean required, LongSupplier timer) {
        this.owner = owner;
        this.opener = opener;
        this.required = required;
        clock = new LineClock(timer);
        reason = new WaitReason(WaitReason.Kind.EXTERNAL, owner, "the sound device");
    }

    /** An open line, or null once {@code doWithout} has heard why there is none. If one is needed, the failure ends with {@code mend}. */
    @Nullable
    DataLine open(String mend, Consumer<String> doWithout) {
        try {
            return opener.open(owner.get(DEVICE), owner.get(BUFFER_TIME));
        } catch (PipelineException e) {
            if (required || !owner.get(DEVICE).isEmpty()) {
                throw new PipelineException(e.getMessage() + "; " + mend, e);
            }
            doWithout.accept(String.valueOf(e.getMessage()));
            return null;
        }
    }

    /** The nanoseconds of sound that the line was asked to hold. */
    long bufferTime() {
        return owner.get(BUFFER_TIME) * ClockTime.MICROSECOND;
    }

    /** The nanoseconds from one exchange with the line to the next. */
    long period() {
        return owner.get(LATENCY_TIME) * ClockTime.MICROSECOND;
    }

    Optional<Clock> offeredClock() {
        return owner.get(PROVIDE_CLOCK) ? Optional.of(clock) : Optional.empty();
    }

    /** Whether the pipeline runs on this device's clock. */
    boolean isLeading() {
        return clock.equals(owner.clock().orElse(null));
    }

    /** The owner's running time, which on this device's own clock shows each step back at once. */
    long runningTime() {
        return isLeading() ? clock.internalTime() - owner.baseTime() : owner.runningTime();
    }
}
