package dev.millrace.contract.graph;

import static dev.millrace.contract.fixture.Fixtures.input;
import static dev.millrace.contract.fixture.Fixtures.launch;
import static dev.millrace.contract.fixture.Fixtures.recorder;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.graph.Bin;
import dev.millrace.graph.Element;
import dev.millrace.graph.Pipeline;
import dev.millrace.wait.Scope;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class NamingTest {
    @Test
    void namesAreUniqueInABinAndMakeAPath() {
        try (Pipeline pipeline = launch("( name=inner ticker name=same ! recorder )")) {
            Element outer = Millrace.create("identity");
            outer.setName("same");
            pipeline.add(outer);
            Element twin = Millrace.create("identity");
            twin.setName("same");
            assertThatThrownBy(() -> pipeline.add(twin)).hasMessageContaining("already has an element named");
            assertThatThrownBy(() -> new Bin().add(outer)).hasMessageContaining("already in a bin");
            assertThat(pipeline.element("same")).isSameAs(outer);
            assertThat(input(pipeline, "recorder0").path()).isEqualTo("/pipeline0/inner/recorder0/sink");
            assertThat(recorder(pipeline, 0).parent()).contains(pipeline.element("inner", Bin.class));
            pipeline.remove(outer);
            assertThat(outer.parent()).isEmpty();
        }
    }

    @Test
    void propertyListenersHearDescendantsAndTheirPads() {
        try (Pipeline pipeline = launch("( ticker ! summer ) ! recorder")) {
            List<String> heard = new ArrayList<>();
            try (Scope _ = pipeline.addPropertyListener(
                    (node, property, value) -> heard.add(node + " " + property + "=" + value))) {
                pipeline.element("ticker0").set("ticks", 5);
                input(pipeline, "summer0").set("weight", "2");
            }
            pipeline.element("ticker0").set("ticks", 6);
            assertThat(heard).containsExactly("ticker0 ticks=5", "summer0.sink_0 weight=2");
        }
    }
}
