package dev.millrace.ffmpeg.internal.av;

import static org.bytedeco.ffmpeg.global.avutil.AV_OPT_SEARCH_CHILDREN;
import static org.bytedeco.ffmpeg.global.avutil.av_opt_set;

import java.util.LinkedHashMap;
import java.util.Map;
import org.bytedeco.javacpp.Pointer;

/** Settings for a codec or a container, under FFmpeg's names. Not thread-safe. */
public final class Options {
    private final Map<String, String> values = new LinkedHashMap<>();

    public Options set(String name, Object value) {
        values.put(name, String.valueOf(value));
        return this;
    }

    public Options setIf(boolean condition, String name, Object value) {
        return condition ? set(name, value) : this;
    }

    /** Sets them on a codec or format context, and on its private part. */
    public void applyTo(Pointer context) {
        values.forEach((name, value) -> {
            Av.takeComplaint();
            Av.check(av_opt_set(context, name, value, AV_OPT_SEARCH_CHILDREN), "set " + name + " to " + value);
        });
    }
}
