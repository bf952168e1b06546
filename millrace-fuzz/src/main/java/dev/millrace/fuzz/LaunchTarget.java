package dev.millrace.fuzz;

import dev.millrace.Millrace;
import dev.millrace.caps.Caps;
import dev.millrace.graph.Element;
import dev.millrace.internal.launch.LaunchText;
import dev.millrace.node.Property;
import dev.millrace.node.State;
import dev.millrace.registry.ElementFactory;
import dev.millrace.registry.Registry;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Launch lines, which are built and never played, of elements that can reach no file, socket or device. */
final class LaunchTarget implements Target {
    private static final String HARMLESS = "fakesrc fakesink identity queue multiqueue tee funnel concat valve"
            + " capsfilter input-selector output-selector typefind appsrc appsink audiotestsrc audioconvert"
            + " audioresample audiomixer interleave deinterleave volume level rawaudioparse wavparse wavenc"
            + " videotestsrc videoconvert videoscale videocrop videoflip videorate compositor rawvideoparse y4mdec"
            + " rtph264pay rtph264depay rtpL16pay rtpjitterbuffer decodebin";

    private final Registry registry = new Registry();

    /** Stands in for the elements that an address in a line makes. */
    private static final class Inert extends Element {
        Inert() {
            addSinkPad(Caps.ANY);
            addSrcPad(Caps.ANY);
            declare(Property.ofString("location", "", "Never opened"));
        }
    }

    LaunchTarget() {
        for (String name : HARMLESS.split(" ", -1)) {
            registry.register(Registry.getDefault().factory(name));
        }
        registry.register("filesink", Inert::new);
        registry.register(ElementFactory.of("filesrc", "Source", "Reads nothing", Inert::new)
                .withUriSchemes("file"));
    }

    @Override
    public List<byte[]> seeds() {
        List<byte[]> seeds = new ArrayList<>(
                Target.texts(
                        "videotestsrc pattern=ball num-buffers=3 ! video/x-raw,width=[1,9],format={I420,RGB} ! fakesink",
                        "fakesrc ! tee name=t t. ! queue ! fakesink t.src_1 ! queue leaky=2 ! .sink fakesink",
                        "compositor name=c sink_0::xpos=5 sink_0::alpha=0.5 ! fakesink videotestsrc ! c.sink_0",
                        "bin.( name=b fakesrc ! ( identity ! queue ) ) ! 'audio/x-raw, rate=(int)8000' ! appsink",
                        "file:///a%20b ! decodebin name=d d. : funnel ! file:///c d.src_0,src_1 ! m.sink_0,sink_1 concat name=m",
                        "filesrc location=? ! ? ! video/x-raw,width=? ! filesink location=\"a \\\" b\" name=c\\ d",
                        "audiotestsrc ! audioconvert mix-matrix=\"<<(float)1.0,0.0>>\" ! deinterleave name=d d.src_0 ! fakesink"));
        for (ElementFactory factory : registry.factories()) {
            Element element = factory.create();
            for (Property<?> property : element.properties()) {
                seeds.addAll(Target.texts(factory.name() + " " + property.name() + "=1"));
            }
        }
        return seeds;
    }

    @Override
    public void accept(byte[] input) {
        String line = new String(input, StandardCharsets.UTF_8);
        List<Object> values = List.of("a\" ! b", Caps.parse("video/x-raw"), 640, 0.5, Path.of("x y"), true);
        int marks =
                (int) Math.min(values.size(), line.chars().filter(c -> c == '?').count());
        build(line, values.subList(0, marks).toArray());
        build(LaunchText.ofWords(List.of(line.split(" ", -1))).text());
    }

    private void build(String line, Object... values) {
        Checks.unlessRefused(() -> Millrace.parse(registry, line, values)).ifPresent(pipeline -> {
            try (pipeline) {
                Checks.require(pipeline.state() == State.NULL, "parsing started the pipeline");
                Checks.require(pipeline.toDot().startsWith("digraph"), "the graph cannot be drawn");
            }
        });
    }
}
