package dev.millrace.event;

import dev.millrace.caps.Bytes;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/**
 * Carries what a decryptor needs. The newest for each origin and system sticks.
 *
 * @param system the protection system
 * @param data its data, such as a whole {@code pssh} box
 * @param origin where the data was found, such as {@code isobmff/moov}
 * @param stamp see {@link Stamp}
 */
public record ProtectionEvent(UUID system, Bytes data, String origin, Stamp stamp) implements Event {

    /** With a new sequence number. */
    public ProtectionEvent(UUID system, Bytes data, String origin) {
        this(system, data, origin, Stamp.next());
    }

    @Override
    public Direction direction() {
        return Direction.DOWNSTREAM;
    }

    @Override
    public ProtectionEvent withStamp(Stamp stamp) {
        return new ProtectionEvent(system, data, origin, stamp);
    }

    @Override
    public Optional<Object> stickyKey() {
        return Optional.of(List.of(ProtectionEvent.class, origin, system));
    }
}
