package dev.millrace.contract.flow;

import static dev.millrace.contract.fixture.Fixtures.launch;
import static dev.millrace.contract.fixture.Fixtures.recorder;
import static dev.millrace.contract.fixture.Fixtures.takeMessages;
import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.Millrace;
import dev.millrace.base.Transform;
import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.graph.Bin;
import dev.millrace.graph.Element;
import dev.millrace.graph.Pipeline;
import dev.millrace.memory.Buffer;
import dev.millrace.message.HaveContextMessage;
import dev.millrace.message.NeedContextMessage;
import dev.millrace.node.State;
import dev.millrace.query.Context;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ContextTest {
    private static final String TYPE = "login";

    private static final class Needy extends Transform {
        Needy() {
            super(Caps.ANY, Caps.ANY);
        }

        String need() {
            return needContext(TYPE, () -> named("made")).structure().name();
        }

        @Override
        protected Buffer transform(Buffer input) {
            return input;
        }
    }

    private final Needy needy = new Needy();
    private final Pipeline pipeline = launch("ticker ! identity name=before identity name=after ! recorder");

    private static Context named(String name) {
        return Context.of(TYPE, Structure.of(name));
    }

    private static Optional<String> known(Element element) {
        return element.context(TYPE).map(context -> context.structure().name());
    }

    @BeforeEach
    void link() {
        pipeline.addLinked(pipeline.element("before"), needy, pipeline.element("after"));
    }

    @AfterEach
    void close() {
        pipeline.close();
    }

    @Test
    void aBinGivesItsContextToAllChildrenAlsoLaterOnes() {
        pipeline.setContext(named("shared"));
        Bin later = pipeline.add(Millrace.parseBin("( identity name=deep )"));
        assertThat(List.of(known(needy), known(later.element("deep")))).containsOnly(Optional.of("shared"));
    }

    @ParameterizedTest
    @CsvSource({"0, own", "1, downstream", "2, upstream", "3, application", "4, made"})
    void anElementLooksInAFixedOrder(int missing, String found) {
        List<Runnable> offers = List.of(
                () -> needy.setContext(named("own")),
                () -> recorder(pipeline, 0).setContext(named("downstream")),
                () -> pipeline.element("ticker0").setContext(named("upstream")),
                () -> pipeline.bus().addSyncHandler(message -> {
                    if (message instanceof NeedContextMessage need && need.source() instanceof Element asker) {
                        asker.setContext(named("application"));
                    }
                    return true;
                }));
        offers.stream().skip(missing).forEach(Runnable::run);
        assertThat(needy.need()).isEqualTo(found);
        assertThat(takeMessages(pipeline, NeedContextMessage.class)).hasSize(missing >= 3 ? 1 : 0);
        assertThat(takeMessages(pipeline, HaveContextMessage.class)).hasSize(missing == 4 ? 1 : 0);
    }

    @Test
    void aBinAnswersWithTheContextThatAnotherChildMade() {
        Needy unconnected = pipeline.add(new Bin()).add(new Needy());
        needy.need();
        unconnected.need();
        assertThat(unconnected.context(TYPE)).containsSame(needy.context(TYPE).orElseThrow());
        assertThat(takeMessages(pipeline, HaveContextMessage.class)).hasSize(1);
    }

    @Test
    void onlyAPersistentContextSurvivesTheNullState() {
        pipeline.setContext(named("passing"));
        needy.setContext(named("lasting").withPersistent(true));
        pipeline.setState(State.READY);
        pipeline.setState(State.NULL);
        assertThat(pipeline.descendants().stream().flatMap(element -> known(element).stream()))
                .containsExactly("lasting");
        assertThat(known(pipeline)).isEmpty();
    }

    @Test
    void onlyAPersistentContextReplacesAPersistentOne() {
        needy.setContext(named("first").withPersistent(true));
        pipeline.setContext(named("passing"));
        assertThat(known(needy)).contains("first");
        pipeline.setContext(named("second").withPersistent(true));
        assertThat(known(needy)).contains("second");
    }
}
