package dev.millrace.elements;

import static dev.millrace.elements.Rig.*;
import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.Millrace;
import dev.millrace.caps.Caps;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.BufferList;
import dev.millrace.memory.Sample;
import dev.millrace.testkit.Harness;
import org.junit.jupiter.api.Test;

class TeeTest {
    @Test
    void everyBranchGetsEveryBufferWithNoCopy() {
        try (Pipeline pipeline = Millrace.parse(
                "appsrc name=in ! tee name=t t. ! queue ! appsink name=a sync=false t. ! queue ! appsink name=b sync=false")) {
            in(pipeline, "in").push(BufferList.of(bytes(1), bytes(2)));
            in(pipeline, "in").push(bytes(3));
            in(pipeline, "in").endOfStream();
            pipeline.play();
            try (Sample a = out(pipeline, "a").pull().orElseThrow();
                    Sample b = out(pipeline, "b").pull().orElseThrow()) {
                assertThat(a.buffer()).isSameAs(b.buffer());
            }
            assertThat(rest(out(pipeline, "a"))).containsExactly(2, 3);
            assertThat(rest(out(pipeline, "b"))).containsExactly(2, 3);
        }
    }

    @Test
    void branchesComeAndGoWhilePlaying() {
        try (Harness harness = Harness.parse("tee").input("test/a")) {
            harness.push(bytes(1));
            AppSink late = harness.pipeline().add(new AppSink());
            late.set("async", false);
            SrcPad branch = (SrcPad) harness.element().requestPad("src_%u");
            late.syncStateWithParent();
            branch.link(late.sinkPads().getFirst());
            harness.push(bytes(2));
            try (Sample sample = late.pull().orElseThrow()) {
                assertThat(sample.caps()).isEqualTo(Caps.parse("test/a"));
            }
            harness.element().releasePad(branch);
            assertThat(harness.push(bytes(3))).isEqualTo(FlowResult.OK);
            assertThat(harness.end().pullAll(Rig::first)).containsExactly(1, 2, 3);
        }
    }

    @Test
    void noBranchIsAnErrorUnlessAllowed() {
        try (Harness harness = Harness.parse("tee")) {
            harness.outputPad().unlink();
            assertThat(harness.push(bytes(1))).isEqualTo(FlowResult.NOT_LINKED);
            harness.element().set("allow-not-linked", true);
            assertThat(harness.push(bytes(2))).isEqualTo(FlowResult.OK);
        }
    }
}
