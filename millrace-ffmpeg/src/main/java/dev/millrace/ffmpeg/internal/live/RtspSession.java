package dev.millrace.ffmpeg.internal.live;

import static org.bytedeco.ffmpeg.global.avcodec.*;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_unref;
import static org.bytedeco.ffmpeg.global.avformat.*;
import static org.bytedeco.ffmpeg.global.avformat.av_find_input_format;
import static org.bytedeco.ffmpeg.global.avformat.av_read_frame;
import static org.bytedeco.ffmpeg.global.avformat.av_read_pause;
import static org.bytedeco.ffmpeg.global.avformat.av_read_play;
import static org.bytedeco.ffmpeg.global.avformat.avformat_alloc_context;
import static org.bytedeco.ffmpeg.global.avformat.avformat_close_input;
import static org.bytedeco.ffmpeg.global.avformat.avformat_find_stream_info;
import static org.bytedeco.ffmpeg.global.avformat.avformat_open_input;
import static org.bytedeco.ffmpeg.global.avutil.*;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_HTTP_FORBIDDEN;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_HTTP_NOT_FOUND;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_HTTP_UNAUTHORIZED;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_INVALIDDATA;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_free;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_set;
import static org.bytedeco.ffmpeg.global.avutil.av_free;
import static org.bytedeco.ffmpeg.global.avutil.av_malloc;

import dev.millrace.ffmpeg.internal.av.Av;
import dev.millrace.time.ClockTime;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVIOInterruptCB;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.javacpp.PointerPointer;
import org.jspecify.annotations.Nullable;

/**
 * One session of FFmpeg's RTSP client. FFmpeg asks ten times a second whether to give up waiting, which is how timeouts
 * and stopping work. One thread at a time may use it.
 */
final class RtspSession implements AutoCloseable {
    private static final long ANALYSIS = 2 * ClockTime.SECOND;
    private static final long TEARDOWN = 500 * ClockTime.MILLISECOND;
    private static final int MOST_REDIRECTIONS = 10;
    private static final int MOST_STREAMS = 64;
    // JavaCPP has room for only a few callbacks of each type, so all sessions share one.
    private static final Map<Long, RtspSession> OPEN = new ConcurrentHashMap<>();
    private static final Watch WATCH = new Watch();

    private final Settings settings;
    private final BooleanSupplier stopped;
    private final AVFormatContext context = Av.allocated(avformat_alloc_context());
    private final AVPacket packet = Av.allocated(av_packet_alloc());
    private final Pointer identity = Av.allocated(av_malloc(1));
    /** The address that is being opened; empty afterwards. */
    private String opening = "";

    private String redirection = "";
    private long waitingSince;
    private long patience;
    private boolean timedOut;
    private boolean touchedNetwork;
    private boolean received;
    private boolean closing;

    /**
     * How to connect.
     *
     * @param options FFmpeg's
     * @param answerTimeout nanoseconds to wait for the session to be set up, or 0 for no limit
     * @param packetTimeout nanoseconds to wait for a packet, or 0 for no limit
     */
    record Settings(Map<String, String> options, long answerTimeout, long packetTimeout) {}

    private static final class Watch extends AVIOInterruptCB.Callback_Pointer {
        @Override
        public int call(Pointer opaque) {
            RtspSession session = OPEN.get(opaque.address());
            return session == null || session.givesUp() ? 1 : 0;
        }
    }

    private RtspSession(Settings settings, BooleanSupplier stopped) {
        this.settings = settings;
        this.stopped = stopped;
        OPEN.put(identity.address(), this);
        context.interrupt_callback().callback(WATCH).opaque(identity);
    }

    /** Connects, plays and looks at the first packets. FFmpeg must be loaded. */
    static RtspSession open(
            RtspAddress address, Settings settings, BooleanSupplier stopped, Consumer<RtspAddress> redirections)
            throws RtspFailure {
        RtspAddress at = address;
        for (int count = 0; count <= MOST_REDIRECTIONS; count++) {
            RtspSession session = new RtspSession(settings, stopped);
            try {
                if (session.connect(at)) {
                    return session;
                }
            } catch (RtspFailure | RuntimeException e) {
                session.close();
                throw e;
            }
            session.close();
            try {
                at = at.redirectedTo(session.redirection);
            } catch (IllegalArgumentException e) {
                throw new RtspFailure(
                        RtspFailure.Kind.LASTING, "the server redirects to something that is no RTSP address");
            }
            redirections.accept(at);
        }
        throw new RtspFailure(RtspFailure.Kind.LASTING, "the server redirects in a circle");
    }

    /** False if the server redirects. */
    private boolean connect(RtspAddress address) throws RtspFailure {
        opening = address.revealed();
        AVDictionary options = new AVDictionary(null);
        settings.options().forEach((name, value) -> av_dict_set(options, name, value, 0));
        context.max_analyze_duration(ANALYSIS / ClockTime.MICROSECOND)
                .fps_probe_size(5)
                .max_streams(MOST_STREAMS);
        allow(settings.answerTimeout());
        Av.takeComplaint();
        int result = avformat_open_input(context, opening, av_find_input_format("rtsp"), options);
        opening = "";
        av_dict_free(options);
        if (!redirection.isEmpty()) {
            return false;
        } else if (result < 0) {
            throw explain(result, address);
        }
        allow(settings.packetTimeout() == 0 ? 0 : settings.packetTimeout() + ANALYSIS);
        // What went wrong here, if anything, shows again in reading.
        avformat_find_stream_info(context, (PointerPointer<?>) null);
        return true;
    }

    private RtspFailure explain(int code, RtspAddress address) {
        if (timedOut) {
            return new RtspFailure(
                    RtspFailure.Kind.PASSING,
                    "the server has not answered within " + seconds(settings.answerTimeout())
                            + "; check the address, or raise tcp-timeout");
        } else if (code == AVERROR_HTTP_UNAUTHORIZED) {
            return new RtspFailure(
                    RtspFailure.Kind.LASTING,
                    address.hasLogin()
                            ? "the server has refused the login (401); check user-id and user-pw"
                            : "the server asks for a login (401); set user-id and user-pw");
        } else if (code == AVERROR_HTTP_FORBIDDEN) {
            return new RtspFailure(RtspFailure.Kind.LASTING, "the server forbids it (403); check the account's rights");
        } else if (code == AVERROR_HTTP_NOT_FOUND) {
            return new RtspFailure(RtspFailure.Kind.NOT_FOUND, "the server has no such stream (404); check the path");
        }
        String cause = Av.explain(code).replaceAll("\\S+://\\S+ ", "the server ");
        if (cause.contains("certificate verify")) {
            return new RtspFailure(
                    RtspFailure.Kind.LASTING,
                    "the server's TLS certificate is not trusted; give its authority in tls-ca-file, or set tls-validation-flags=0");
        }
        return new RtspFailure(
                RtspFailure.Kind.PASSING,
                cause.replaceAll("\\S+://\\S+", "the server")
                        + (cause.contains("461")
                                ? "; allow another transport in protocols"
                                : "; check the address, and that the server runs and speaks RTSP"));
    }

    private static String seconds(long nanos) {
        return java.math.BigDecimal.valueOf(nanos, 9).stripTrailingZeros().toPlainString() + " s";
    }

    private void allow(long nanos) {
        waitingSince = System.nanoTime();
        patience = nanos;
        timedOut = false;
    }

    private boolean givesUp() {
        touchedNetwork = true;
        if (!opening.isEmpty()
                && redirection.isEmpty()
                && !Av.text(context.url()).equals(opening)) {
            // Left to itself, FFmpeg would take the credentials wherever it is sent.
            redirection = Av.text(context.url());
        }
        timedOut |= patience > 0 && System.nanoTime() - waitingSince > patience;
        return timedOut || !redirection.isEmpty() || (!closing && stopped.getAsBoolean());
    }

    List<AVStream> streams() {
        return IntStream.range(0, context.nb_streams())
                .mapToObj(context::streams)
                .toList();
    }

    /** The length of a recording, or {@link ClockTime#NONE} for a live stream. */
    long duration() {
        return context.duration() > 0 ? context.duration() * ClockTime.MICROSECOND : ClockTime.NONE;
    }

    /** The next packet, valid until the next call, or null once the server has said goodbye on every stream. */
    @Nullable
    AVPacket read() throws RtspFailure {
        if (received) {
            allow(settings.packetTimeout());
        }
        int result = next();
        // One bad packet does not end a session.
        while ((result == AVERROR_INVALIDDATA || (result != AVERROR_EOF && Av.isPause(result)))
                && touchedNetwork
                && !givesUp()) {
            result = next();
        }
        if (result >= 0) {
            // The wait for this one may have been the analysis.
            received = true;
            return packet;
        } else if (timedOut) {
            throw new RtspFailure(
                    received ? RtspFailure.Kind.PASSING : RtspFailure.Kind.NO_PACKETS,
                    "no packet has come for " + seconds(settings.packetTimeout())
                            + "; check the camera and the network, try protocols=tcp, or raise timeout");
        }
        // A goodbye and a closed connection have the same code, but only after the first does FFmpeg stop listening.
        allow(1);
        if (result == AVERROR_EOF && next() == AVERROR_EOF && !touchedNetwork) {
            return null;
        }
        throw new RtspFailure(RtspFailure.Kind.PASSING, "the connection was lost");
    }

    private int next() {
        av_packet_unref(packet);
        touchedNetwork = false;
        return av_read_frame(context, packet);
    }

    /** Whether the last packet has just come, rather than having been kept from the analysis. */
    boolean isFresh() {
        return touchedNetwork;
    }

    /** Asks the server to hold the stream back, or to go on. A refusal shows in reading. */
    void setPaused(boolean paused) {
        allow(settings.answerTimeout());
        if (paused) {
            av_read_pause(context);
        } else {
            av_read_play(context);
        }
    }

    @Override
    public void close() {
        closing = true;
        allow(TEARDOWN);
        if (!context.isNull()) {
            avformat_close_input(context);
        }
        av_packet_free(packet);
        OPEN.remove(identity.address());
        av_free(identity);
    }
}
