package dev.millrace.query;

import java.net.URI;
import java.util.Optional;

/**
 * The answer to a {@link UriQuery}. It never holds credentials.
 *
 * @param uri the address that was asked for
 * @param redirection where that led, if elsewhere
 * @param permanent whether the redirection is permanent
 */
public record Location(URI uri, Optional<URI> redirection, boolean permanent) {
    /** With no redirection. */
    public Location(URI uri) {
        this(uri, Optional.empty(), false);
    }

    /** The path of a file, or else the address, for messages. */
    @Override
    public String toString() {
        return "file".equals(uri.getScheme()) ? uri.getPath() : uri.toString();
    }
}
