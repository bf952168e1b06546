package dev.millrace.ffmpeg.internal.live;

import dev.millrace.graph.PipelineException;
import dev.millrace.node.Node;
import dev.millrace.node.Property;
import dev.millrace.time.ClockTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The properties of the RTSP source, and what they mean to FFmpeg. */
final class RtspSettings {
    static final Property<String> LOCATION =
            Property.ofString("location", "", "The address to read, such as rtsp://camera.example/main");
    private static final Property<String> USER =
            Property.ofString("user-id", "", "The name to log in with").asSecret();
    private static final Property<String> PASSWORD =
            Property.ofString("user-pw", "", "The password to log in with").asSecret();
    private static final Property<String> PROTOCOLS = Property.of(
            "protocols",
            String.class,
            "tcp+udp-mcast+udp",
            "The transports to allow, joined by +: udp, udp-mcast, tcp, http",
            text -> text);
    static final Property<Integer> LATENCY = Property.ofInt(
                    "latency", 2000, "Milliseconds that packets may take to come and be put in order")
            .withRange(0, 600_000);
    static final Property<Boolean> DROP_ON_LATENCY = Property.ofBoolean(
            "drop-on-latency", false, "Drop what downstream has left waiting for longer than the latency");
    private static final Property<Long> TIMEOUT = micros(
            "timeout",
            5_000_000,
            "Microseconds without a packet after which UDP gives way to TCP, or the server counts as gone; 0 for no limit");
    private static final Property<Long> TCP_TIMEOUT = micros(
            "tcp-timeout", 20_000_000, "Microseconds in which the server must set up the session; 0 for no limit");
    static final Property<Boolean> RECONNECT =
            Property.ofBoolean("reconnect", false, "Keep trying a server that is away, at growing intervals");
    static final Property<Integer> MAX_RECONNECTS = Property.ofInt(
                    "max-reconnects", -1, "Attempts in a row to reconnect; -1 for no limit")
            .withRange(-1, Integer.MAX_VALUE);
    private static final Property<String> USER_AGENT =
            Property.ofString("user-agent", "Millrace", "How it introduces itself to the server");
    private static final Property<Integer> UDP_BUFFER = Property.ofInt(
                    "udp-buffer-size",
                    512 << 10,
                    "Bytes that the system keeps for each UDP socket; 0 for FFmpeg's choice")
            .withRange(0, Integer.MAX_VALUE);
    private static final Property<String> PORTS =
            Property.ofString("port-range", "", "The local ports for UDP, such as 5000-5010");
    private static final Property<String> VALIDATION = Property.ofString(
            "tls-validation-flags",
            "validate-all",
            "0 or no-flags to believe any certificate; anything else checks it in full");
    private static final Property<String> AUTHORITIES =
            Property.ofString("tls-ca-file", "", "A PEM file of the authorities to trust for rtsps");

    static final List<Property<?>> ALL = List.of(
            LOCATION,
            USER,
            PASSWORD,
            PROTOCOLS,
            LATENCY,
            DROP_ON_LATENCY,
            TIMEOUT,
            TCP_TIMEOUT,
            RECONNECT,
            MAX_RECONNECTS,
            USER_AGENT,
            UDP_BUFFER,
            PORTS,
            VALIDATION,
            AUTHORITIES);

    private RtspSettings() {}

    private static Property<Long> micros(String name, long usual, String description) {
        return Property.ofLong(name, usual, description).withRange(0L, Long.MAX_VALUE / 2000);
    }

    /** Refuses values that cannot work. */
    static void check(Node source) {
        Transport.parse(source.get(PROTOCOLS));
        if (!source.get(LOCATION).isEmpty()) {
            RtspAddress.parse(source.get(LOCATION));
        }
        if (!source.get(PORTS).matches("|\\d{1,5}-\\d{1,5}")) {
            throw new IllegalArgumentException("write the first and the last port, as in 5000-5010");
        } else if (!source.get(USER_AGENT).matches("\\P{Cntrl}*")) {
            throw new IllegalArgumentException("a header cannot hold control characters");
        }
    }

    static RtspAddress address(Node source) {
        if (source.get(LOCATION).isEmpty()) {
            throw new PipelineException(
                    "it has nothing to read; set location, as in location=rtsp://camera.example/main");
        }
        return RtspAddress.parse(source.get(LOCATION)).withLogin(source.get(USER), source.get(PASSWORD));
    }

    static Set<Transport> transports(Node source) {
        return address(source).transports(Transport.parse(source.get(PROTOCOLS)));
    }

    static long latency(Node source) {
        return source.get(LATENCY) * ClockTime.MILLISECOND;
    }

    static Map<String, String> options(Node source, Set<Transport> transports) {
        Map<String, String> options = new HashMap<>(Map.of(
                "rtsp_transport",
                Transport.forFfmpeg(transports),
                "protocol_whitelist",
                "tcp,udp,rtp,tls,http,https",
                "allowed_media_types",
                "video+audio+data",
                "max_delay",
                String.valueOf(latency(source) / ClockTime.MICROSECOND),
                "user_agent",
                source.get(USER_AGENT),
                "tls_verify",
                source.get(VALIDATION).matches("(0x)?0+|no-flags") ? "0" : "1"));
        if (source.get(UDP_BUFFER) > 0) {
            options.put("buffer_size", source.get(UDP_BUFFER).toString());
        }
        if (!source.get(AUTHORITIES).isEmpty()) {
            options.put("ca_file", source.get(AUTHORITIES));
        }
        if (source.get(PORTS).matches("[1-9].*")) {
            String[] ports = source.get(PORTS).split("-", 2);
            options.put("min_port", ports[0]);
            // FFmpeg stops short of its last.
            options.put("max_port", String.valueOf(Math.min(0xffff, Integer.parseInt(ports[1]) + 1)));
        }
        return options;
    }

    static RtspSession.Settings session(Node source, Set<Transport> transports) {
        return new RtspSession.Settings(
                options(source, transports),
                source.get(TCP_TIMEOUT) * ClockTime.MICROSECOND,
                source.get(TIMEOUT) * ClockTime.MICROSECOND);
    }
}
