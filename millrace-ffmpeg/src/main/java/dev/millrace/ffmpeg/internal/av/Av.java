package dev.millrace.ffmpeg.internal.av;

import static org.bytedeco.ffmpeg.global.avcodec.AV_INPUT_BUFFER_PADDING_SIZE;
import static org.bytedeco.ffmpeg.global.avformat.avformat_version;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.AV_LOG_ERROR;
import static org.bytedeco.ffmpeg.global.avutil.AV_LOG_WARNING;
import static org.bytedeco.ffmpeg.global.avutil.av_log_set_level;
import static org.bytedeco.ffmpeg.global.avutil.av_mallocz;
import static org.bytedeco.ffmpeg.global.avutil.av_rescale;
import static org.bytedeco.ffmpeg.global.avutil.av_strerror;
import static org.bytedeco.ffmpeg.global.avutil.setLogCallback;

import dev.millrace.caps.Fraction;
import dev.millrace.graph.PipelineException;
import dev.millrace.time.ClockTime;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bytedeco.ffmpeg.avutil.AVRational;
import org.bytedeco.ffmpeg.avutil.LogCallback;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;
import org.jspecify.annotations.Nullable;

/** Loads FFmpeg, routes its log and explains its error codes. Thread-safe. */
public final class Av {
    /** FFmpeg's "no timestamp". */
    public static final long NO_TIME = Long.MIN_VALUE;

    private static final AtomicBoolean PRELOADED = new AtomicBoolean();
    /** The last error of each of FFmpeg's components, the newest last. */
    private static final ThreadLocal<LinkedHashMap<String, String>> COMPLAINTS =
            ThreadLocal.withInitial(LinkedHashMap::new);

    private static final int MESSAGE_SIZE = 256;
    private static volatile boolean loaded;
    /** Kept because a second attempt would only say that a class could not be initialized. */
    private static @Nullable String loadFailure;

    private Av() {}

    /** A class of its own, so that the native library is not touched before it is needed. */
    private static final class Log extends LogCallback {
        private static final Pattern LINE = Pattern.compile("(?:\\[([^\\]]*) @ [^\\]]*\\] *)*(.*)", Pattern.DOTALL);

        /** Keeps the native callback alive. */
        private static final Log INSTANCE = new Log();

        static void install() {
            av_log_set_level(AV_LOG_WARNING);
            setLogCallback(INSTANCE);
        }

        @Override
        public void call(int level, BytePointer message) {
            String line = text(message).strip();
            Matcher parts = LINE.matcher(line);
            if (level <= AV_LOG_ERROR && parts.matches()) {
                COMPLAINTS.get().putLast(Objects.requireNonNullElse(parts.group(1), ""), parts.group(2));
            }
            System.getLogger("dev.millrace.ffmpeg").log(System.Logger.Level.DEBUG, line);
        }
    }

    /** Starts loading on another thread, so that it overlaps with the rest of the pipeline's start. */
    public static void preload() {
        if (!PRELOADED.getAndSet(true)) {
            Thread.ofPlatform().daemon().name("ffmpeg-loader").start(() -> {
                try {
                    load();
                } catch (PipelineException e) {
                    System.getLogger("dev.millrace.ffmpeg").log(System.Logger.Level.DEBUG, e.getMessage());
                }
            });
        }
    }

    /** Must precede any use of FFmpeg: loading its classes from two threads at once can deadlock. */
    public static void load() {
        if (!loaded) {
            loadOnce();
        }
    }

    private static synchronized void loadOnce() {
        if (loadFailure != null) {
            throw new PipelineException(loadFailure);
        }
        try {
            if (!loaded) {
                Natives.offerUnresolvedModules();
                avformat_version();
                Log.install();
                loaded = true;
            }
        } catch (IOException | LinkageError e) {
            loadFailure = "cannot load FFmpeg: " + Natives.explain(e);
            throw new PipelineException(loadFailure, e);
        }
    }

    /** Gives a result that is no error code, or throws "cannot {@code action}: cause". */
    public static int check(int result, String action) {
        if (result < 0) {
            throw new PipelineException("cannot " + action + ": " + explain(result));
        }
        return result;
    }

    /** Whether a codec's result only says that it has no more output for now. */
    public static boolean isPause(int result) {
        return result == org.bytedeco.ffmpeg.presets.avutil.AVERROR_EAGAIN() || result == AVERROR_EOF;
    }

    /** Gives what FFmpeg has allocated, or throws if it could not. */
    public static <P extends Pointer> P allocated(@Nullable P pointer) {
        if (pointer == null || pointer.isNull()) {
            throw new PipelineException("FFmpeg is out of memory");
        }
        return pointer;
    }

    /** The cause of an error: what FFmpeg has just logged on this thread, or else the code's meaning. */
    public static String explain(int code) {
        String complaint = takeComplaint();
        if (!complaint.isEmpty()) {
            return complaint;
        }
        byte[] text = new byte[MESSAGE_SIZE];
        av_strerror(code, text, text.length);
        return new String(text, StandardCharsets.UTF_8).trim();
    }

    /** The last error that FFmpeg logged on this thread since the previous call, or "". */
    public static String takeComplaint() {
        LinkedHashMap<String, String> complaints = COMPLAINTS.get();
        String complaint = complaints.isEmpty() ? "" : complaints.lastEntry().getValue();
        complaints.clear();
        return complaint;
    }

    /** The last error that one component, such as a demuxer, logged on this thread since {@link #takeComplaint}, or "". */
    public static String complaintOf(String component) {
        return COMPLAINTS.get().getOrDefault(component, "");
    }

    /** Native bytes, which are valid only for as long as their owner is. */
    public static MemorySegment view(@Nullable Pointer pointer, long size) {
        return pointer == null || size <= 0 ? MemorySegment.NULL : view(pointer.address(), size);
    }

    @SuppressWarnings("restricted") // FFmpeg states the size.
    static MemorySegment view(long address, long size) {
        return MemorySegment.ofAddress(address).reinterpret(size);
    }

    public static byte[] bytes(@Nullable Pointer pointer, long size) {
        return view(pointer, size).toArray(ValueLayout.JAVA_BYTE);
    }

    /** A padded copy, which FFmpeg frees along with the structure that it is put in. */
    public static BytePointer copyOf(byte[] bytes) {
        BytePointer copy = new BytePointer(allocated(av_mallocz((long) bytes.length + AV_INPUT_BUFFER_PADDING_SIZE)));
        view(copy, bytes.length).copyFrom(MemorySegment.ofArray(bytes));
        return copy;
    }

    public static String text(@Nullable BytePointer pointer) {
        return pointer == null || pointer.isNull() ? "" : pointer.getString(StandardCharsets.UTF_8);
    }

    /** Rounds to the nearest nanosecond, and keeps {@link #NO_TIME}. */
    public static long toNanos(long ticks, Fraction timeBase) {
        return ticks == NO_TIME
                ? NO_TIME
                : av_rescale(ticks, timeBase.numerator() * ClockTime.SECOND, timeBase.denominator());
    }

    public static long toTicks(long nanos, Fraction timeBase) {
        return nanos == NO_TIME
                ? NO_TIME
                : av_rescale(nanos, timeBase.denominator(), timeBase.numerator() * ClockTime.SECOND);
    }

    /** Zero where FFmpeg does not know the value. */
    public static Fraction fraction(AVRational value) {
        return value.num() > 0 && value.den() > 0 ? Fraction.of(value.num(), value.den()) : Fraction.ZERO;
    }

    /** Writes to a member of one of FFmpeg's structures. */
    public static void set(AVRational member, Fraction value) {
        member.num(value.numerator()).den(value.denominator());
    }
}
