package dev.millrace.ffmpeg.internal.live;

import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The ways in which packets can come, with GStreamer's names and bits. */
enum Transport {
    UDP("udp", 1, "udp"),
    UDP_MCAST("udp-mcast", 2, "udp_multicast"),
    TCP("tcp", 4, "tcp"),
    HTTP("http", 16, "http");

    private final String nick;
    private final int bit;
    private final String ffmpegName;

    Transport(String nick, int bit, String ffmpegName) {
        this.nick = nick;
        this.bit = bit;
        this.ffmpegName = ffmpegName;
    }

    /** Reads names or numbers joined by {@code +}. */
    static Set<Transport> parse(String text) {
        Set<Transport> all = EnumSet.noneOf(Transport.class);
        for (String word : text.toLowerCase(Locale.ROOT)
                .replace("gst_rtsp_lower_trans_", "")
                .replace('_', '-')
                .split("[+|]", -1)) {
            String name = word.strip();
            int bits = name.matches("\\d{1,3}|0x\\p{XDigit}{1,7}|0x0\\p{XDigit}{7}") ? Integer.decode(name) : 0;
            List<Transport> named = Stream.of(values())
                    .filter(each -> each.nick.equals(name) || (bits & each.bit) != 0)
                    .toList();
            if (named.isEmpty()) {
                throw new IllegalArgumentException(
                        "\"" + name + "\" is no transport; join udp, udp-mcast, tcp or http with +");
            }
            all.addAll(named);
        }
        return all;
    }

    /** FFmpeg tunnels whenever it may, so that is left for when nothing else is allowed. */
    static String forFfmpeg(Set<Transport> allowed) {
        return allowed.stream()
                .filter(each -> each != HTTP || allowed.size() == 1)
                .map(each -> each.ffmpegName)
                .collect(Collectors.joining("+"));
    }
}
