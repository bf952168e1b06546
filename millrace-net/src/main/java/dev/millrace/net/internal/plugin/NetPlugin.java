package dev.millrace.net.internal.plugin;

import dev.millrace.graph.Element;
import dev.millrace.net.internal.rtp.H264Depay;
import dev.millrace.net.internal.rtp.H264Pay;
import dev.millrace.net.internal.rtp.JitterBuffer;
import dev.millrace.net.internal.rtp.L16Depay;
import dev.millrace.net.internal.rtp.L16Pay;
import dev.millrace.net.internal.rtp.OpusDepay;
import dev.millrace.net.internal.rtp.OpusPay;
import dev.millrace.net.internal.tcp.TcpClientSink;
import dev.millrace.net.internal.tcp.TcpClientSrc;
import dev.millrace.net.internal.tcp.TcpServerSink;
import dev.millrace.net.internal.tcp.TcpServerSrc;
import dev.millrace.net.internal.udp.UdpSink;
import dev.millrace.net.internal.udp.UdpSrc;
import dev.millrace.registry.ElementFactory;
import dev.millrace.registry.Plugin;
import dev.millrace.registry.Registry;
import java.util.function.Supplier;

/** Registers the UDP, TCP and RTP elements. */
public final class NetPlugin implements Plugin {
    public NetPlugin() {}

    @Override
    public void register(Registry registry) {
        String pay = "Codec/Payloader/Network/RTP";
        String depay = "Codec/Depayloader/Network/RTP";
        int secondary = ElementFactory.RANK_SECONDARY;
        registry.register(
                factory("udpsrc", "Source/Network", "Receives UDP datagrams").withUriSchemes("udp"));
        registry.register(factory("udpsink", "Sink/Network", "Sends UDP datagrams"));
        registry.register(factory("tcpclientsrc", "Source/Network", "Reads from a TCP server"));
        registry.register(factory("tcpclientsink", "Sink/Network", "Writes to a TCP server"));
        registry.register(factory("tcpserversrc", "Source/Network", "Reads from a TCP client"));
        registry.register(factory("tcpserversink", "Sink/Network", "Writes to any number of TCP clients"));
        registry.register(factory("rtph264pay", pay, "Puts H.264 into RTP packets"));
        registry.register(
                factory("rtph264depay", depay, "Takes H.264 out of RTP packets").withRank(secondary));
        registry.register(factory("rtpopuspay", pay, "Puts Opus into RTP packets"));
        registry.register(
                factory("rtpopusdepay", depay, "Takes Opus out of RTP packets").withRank(secondary));
        registry.register(factory("rtpL16pay", pay, "Puts 16-bit sound into RTP packets"));
        registry.register(factory("rtpL16depay", depay, "Takes 16-bit sound out of RTP packets")
                .withRank(secondary));
        registry.register(factory("rtpjitterbuffer", "Filter/Network/RTP", "Puts RTP packets in order and in time"));
    }

    private static ElementFactory factory(String name, String kind, String description) {
        return ElementFactory.of(name, kind, description, new Maker(name));
    }

    /** One class for all elements: a constructor reference for each would load them all at every start-up. */
    private static final class Maker implements Supplier<Element> {
        private final String name;

        Maker(String name) {
            this.name = name;
        }

        @Override
        public Element get() {
            return Elements.create(name);
        }
    }

    /** Apart, because verifying it loads every element's class. */
    private static final class Elements {
        private Elements() {}

        static Element create(String name) {
            return switch (name) {
                case "udpsrc" -> new UdpSrc();
                case "udpsink" -> new UdpSink();
                case "tcpclientsrc" -> new TcpClientSrc();
                case "tcpclientsink" -> new TcpClientSink();
                case "tcpserversrc" -> new TcpServerSrc();
                case "tcpserversink" -> new TcpServerSink();
                case "rtph264pay" -> new H264Pay();
                case "rtph264depay" -> new H264Depay();
                case "rtpopuspay" -> new OpusPay();
                case "rtpopusdepay" -> new OpusDepay();
                case "rtpL16pay" -> new L16Pay();
                case "rtpL16depay" -> new L16Depay();
                case "rtpjitterbuffer" -> new JitterBuffer();
                default -> throw new IllegalArgumentException(name);
            };
        }
    }
}
