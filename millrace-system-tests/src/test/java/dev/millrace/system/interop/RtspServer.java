package dev.millrace.system.interop;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.net.URI;

/** GStreamer's RTSP server on loopback, in a process of its own. It ends when its standard input does. */
final class RtspServer implements AutoCloseable {
    private static final String SCRIPT = """
        import os, sys, threading, gi
        gi.require_version('Gst', '1.0')
        gi.require_version('GstRtsp', '1.0')
        gi.require_version('GstRtspServer', '1.0')
        from gi.repository import GLib, Gst, GstRtsp, GstRtspServer as Rtsp
        Gst.init(None)
        server = Rtsp.RTSPServer(address='127.0.0.1', service=sys.argv[1])
        auth = Rtsp.RTSPAuth()
        auth.set_supported_methods(GstRtsp.RTSPAuthMethod.DIGEST)
        def token(role):
            made = Rtsp.RTSPToken()
            made.set_string('media.factory.role', role)
            return made
        auth.add_digest('admin', 'p@ss word', token('admin'))
        auth.set_default_token(token('guest'))
        server.set_auth(auth)
        def video(source, encoder='tune=zerolatency'):
            return ('videotestsrc %s ! video/x-raw,format=I420,width=160,height=120,framerate=25/1 ! '
                    'x264enc key-int-max=10 %s ! rtph264pay name=pay0 pt=96 ' % (source, encoder))
        sound = 'audiotestsrc is-live=true ! audio/x-raw,rate=8000,channels=1 ! alawenc ! rtppcmapay name=pay1'
        for path, role, line in [('/live', 'guest', video('is-live=true')),
                                 ('/both', 'guest', video('is-live=true') + sound),
                                 ('/short', 'guest', video('num-buffers=50', 'bframes=2 b-adapt=false')),
                                 ('/locked', 'admin', video('is-live=true'))]:
            factory = Rtsp.RTSPMediaFactory(launch='( ' + line + ' )')
            factory.set_protocols(GstRtsp.RTSPLowerTrans.UDP | GstRtsp.RTSPLowerTrans.TCP)
            pool = Rtsp.RTSPAddressPool()
            pool.add_range('127.0.0.1', '127.0.0.1', 20000, 29999, 0)
            factory.set_address_pool(pool)
            factory.add_role_from_structure(Gst.Structure.new_from_string(
                role + ',media.factory.access=true,media.factory.construct=true'))
            if role == 'admin':
                factory.add_role_from_structure(Gst.Structure.new_from_string('guest,media.factory.access=true'))
            server.get_mount_points().add_factory(path, factory)
        if not server.attach(None):
            sys.exit('cannot listen')
        print(server.get_bound_port(), flush=True)
        threading.Thread(target=lambda: (sys.stdin.read(), os._exit(0)), daemon=True).start()
        GLib.MainLoop().run()
        """;

    private Process process;
    private int port;

    RtspServer() throws IOException {
        start();
    }

    /** On the same port as before, if it has run. */
    void start() throws IOException {
        process = new ProcessBuilder("/usr/bin/python3", "-c", SCRIPT, String.valueOf(port))
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        BufferedReader output = process.inputReader();
        String line = output.readLine();
        assertThat(line)
                .as("the port of the server, which needs python3-gi and gir1.2-gst-rtsp-server-1.0")
                .isNotNull();
        port = Integer.parseInt(line);
    }

    URI address(String path) {
        return URI.create("rtsp://127.0.0.1:" + port + "/" + path);
    }

    void kill() {
        process.destroyForcibly().onExit().join();
    }

    @Override
    public void close() {
        kill();
    }
}
