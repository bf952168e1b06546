package dev.millrace.registry;

import dev.millrace.caps.Caps;
import java.util.Optional;

/** Recognises a type of media by its first bytes. Called on streaming threads. */
@FunctionalInterface
public interface TypeFinder {
    /**
     * What a finder recognised.
     *
     * @param caps the type
     * @param probability how sure it is, from 1 to 100
     */
    record Match(Caps caps, int probability) {}

    /** Looks at the start of a stream, which it must not change; that is all of the stream if it is short. */
    Optional<Match> find(byte[] head);
}
