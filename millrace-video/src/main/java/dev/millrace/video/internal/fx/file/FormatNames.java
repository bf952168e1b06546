package dev.millrace.video.internal.fx.file;

import dev.millrace.video.VideoFormat;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Reads a pixel format as GStreamer's properties take it: by name in either case, or by number. */
final class FormatNames {
    private static final List<String> NUMBERED = List.of(
            ("2=I420 3=YV12 4=YUY2 5=UYVY 6=AYUV 7=RGBx 8=BGRx 9=xRGB 10=xBGR 11=RGBA 12=BGRA 13=ARGB 14=ABGR 15=RGB "
                            + "16=BGR 18=Y42B 19=YVYU 20=Y444 23=NV12 24=NV21 25=GRAY8 27=GRAY16_LE 34=A420 43=I420_10LE "
                            + "45=I422_10LE 47=Y444_10LE 48=GBR 51=NV16 62=P010_10LE 110=NV12_16L32S")
                    .split(" "));

    private FormatNames() {}

    static VideoFormat parse(String text) {
        String name = text.replace('-', '_').replace("GST_VIDEO_FORMAT_", "");
        for (VideoFormat format : VideoFormat.values()) {
            if (format.name().equalsIgnoreCase(name) || NUMBERED.contains(text + "=" + format.name())) {
                return format;
            }
        }
        throw new IllegalArgumentException("\"" + text + "\" is not one of " + all());
    }

    static String all() {
        return Arrays.stream(VideoFormat.values())
                .map(format -> format.name().toLowerCase(Locale.ROOT).replace('_', '-'))
                .collect(Collectors.joining(", "));
    }
}
