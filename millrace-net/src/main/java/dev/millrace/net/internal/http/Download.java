package dev.millrace.net.internal.http;

import dev.millrace.graph.PipelineException;
import java.io.IOException;
import java.net.ConnectException;
import java.net.ProtocolException;
import java.net.http.HttpTimeoutException;
import java.nio.ByteBuffer;
import java.nio.channels.UnresolvedAddressException;
import java.security.cert.CertificateException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of one resource at any offset, over as many requests as that takes. An {@link IOException} is a failure
 * that may pass. Used on the streaming thread; any thread may ask for the length and whether it seeks.
 */
final class Download implements AutoCloseable {
    private static final Pattern RANGE = Pattern.compile("(?i)bytes[ =](?:(\\d{1,18})-\\d+|\\*)/(?:(\\d{1,18})|\\*)");
    /** Reading past this much is cheaper than a new request. */
    private static final int SHORT_SKIP = 64 << 10;
    /** How much is read twice on resuming, since many servers have no other way to tell of a change. */
    private static final int OVERLAP = 256;

    private final Requester requester;
    private @Nullable Exchange exchange;
    private @Nullable Identity identity;
    private volatile long length = -1;
    private volatile boolean seekable;
    /** The offset of the exchange's next byte. */
    private long position;
    /** Whether the exchange has given any new bytes. */
    private boolean fruitful;
    /** The last bytes that were given out, and their offset. */
    private ByteBuffer last = ByteBuffer.allocate(0);

    private long lastOffset;

    private record Identity(String tag, String modified, long length) {
        boolean contradicts(Identity other) {
            if (length >= 0 && other.length >= 0 && length != other.length) {
                return true;
            } else if (!tag.isEmpty() && !other.tag.isEmpty()) {
                return !tag.equals(other.tag);
            }
            return !modified.isEmpty() && !other.modified.isEmpty() && !modified.equals(other.modified);
        }
    }

    Download(Requester requester) {
        this.requester = requester;
    }

    long length() {
        return length;
    }

    boolean isSeekable() {
        return seekable;
    }

    boolean hasAnswered() {
        return identity != null;
    }

    /** Whether the same bytes can be had again; a live stream has neither a length nor ranges. */
    boolean canResume() {
        return seekable || length >= 0;
    }

    /** At least one byte and at most {@code most}, or null at the end. */
    @Nullable
    ByteBuffer read(long offset, int most) throws IOException {
        try {
            while (length < 0 || offset < length) {
                if (exchange == null || offset < position || (seekable && fruitful && offset - position > SHORT_SKIP)) {
                    open(offset);
                    continue;
                }
                long from = position;
                ByteBuffer bytes = exchange.read((int) (from < offset ? Math.min(offset - from, SHORT_SKIP) : most));
                if (bytes == null && length < 0) {
                    return null;
                } else if (bytes == null && !fruitful) {
                    throw new IOException("the response ends early");
                } else if (bytes == null) {
                    // Some servers give a long range in several parts.
                    close();
                    continue;
                }
                position += bytes.remaining();
                if (from == offset) {
                    fruitful = true;
                    last = bytes;
                    lastOffset = offset;
                    return bytes;
                }
                compareWithLast(bytes, from);
            }
            return null;
        } catch (IOException e) {
            close();
            throw explain(e);
        }
    }

    private void compareWithLast(ByteBuffer bytes, long offset) {
        long from = Math.max(offset, lastOffset);
        int count = (int) Math.max(0, Math.min(offset + bytes.remaining(), lastOffset + last.remaining()) - from);
        if (count > 0
                && !bytes.slice((int) (from - offset), count).equals(last.slice((int) (from - lastOffset), count))) {
            throw changed();
        }
    }

    private PipelineException changed() {
        return requester.refusal("it has changed on the server while it was being read; start again");
    }

    private void open(long offset) throws IOException {
        close();
        long from = offset == lastOffset + last.remaining() ? offset - Math.min(OVERLAP, last.remaining()) : offset;
        Exchange answer = requester.request(from);
        exchange = answer;
        fruitful = false;
        int status = answer.status();
        Matcher range = RANGE.matcher(answer.header("Content-Range"));
        boolean ranged = (status == 206 || status == 416) && range.matches();
        long total =
                number(ranged ? range.group(2) : status == 206 || status == 416 ? "" : answer.header("Content-Length"));
        if (status == 416) {
            if (total > from || (length >= 0 && total != length)) {
                throw changed();
            }
            length = total >= 0 ? total : from;
            return;
        }
        check(answer);
        position = status != 206 ? 0 : ranged ? number(range.group(1)) : -1;
        if (position < 0 || position > from) {
            throw requester.refusal("the server has sent another range of bytes than it was asked for");
        }
        Identity found = new Identity(answer.header("ETag"), answer.header("Last-Modified"), total);
        if (identity == null) {
            identity = found;
            length = total;
            // A stream without a length may well call itself a range, and still start at the present each time.
            seekable = total >= 0 && (ranged || answer.header("Accept-Ranges").equalsIgnoreCase("bytes"));
        } else if (identity.contradicts(found)) {
            throw changed();
        }
    }

    private static long number(@Nullable String text) {
        return text != null && text.matches("\\d{1,18}") ? Long.parseLong(text) : -1;
    }

    private void check(Exchange answer) throws IOException {
        int status = answer.status();
        if (status >= 500 || status == 408 || status == 429) {
            throw new ProtocolException("the server is failing or busy (" + status + "); try again later");
        } else if (status / 100 != 2) {
            throw requester.refusal(
                    switch (status) {
                        case 403 -> "the server forbids it (403); check the account's rights";
                        case 404, 410 -> "the server does not have it (" + status + "); check the path";
                        case 407 -> "the proxy asks for a login (407); set or check proxy-id and proxy-pw";
                        default -> "the server has refused the request (" + status + ")";
                    });
        } else if (!answer.header("Content-Encoding").matches("(?i)|identity|none")) {
            throw requester.refusal(
                    "the server compresses it although it was asked not to; download and unpack it first");
        }
    }

    private IOException explain(IOException failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof CertificateException) {
                throw requester.refusal("the server's TLS certificate is not trusted (" + innermost(cause)
                        + "); give its authority in ssl-ca-file, or set ssl-strict=false");
            } else if (cause instanceof UnresolvedAddressException) {
                return new IOException("the host's name is unknown; check the address");
            }
        }
        return switch (failure) {
            case HttpTimeoutException _, ProtocolException _ -> failure;
            case ConnectException _ ->
                new IOException("nothing accepts connections there; check the host and port, and that the server runs");
            case SSLException _ ->
                new IOException(
                        "TLS has failed (" + innermost(failure) + "); check that the server speaks HTTPS on that port");
            default ->
                new IOException("the connection was lost" + (position > 0 ? " at byte " + position : "")
                        + (length > 0 ? " of " + length : ""));
        };
    }

    private static String innermost(Throwable failure) {
        return failure.getCause() instanceof Throwable cause ? innermost(cause) : String.valueOf(failure.getMessage());
    }

    /** Drops the connection; reading makes another. */
    @Override
    public void close() {
        if (exchange != null) {
            exchange.close();
            exchange = null;
        }
    }
}
