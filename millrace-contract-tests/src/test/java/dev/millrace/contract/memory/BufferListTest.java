package dev.millrace.contract.memory;

import static dev.millrace.contract.fixture.Fixtures.ms;
import static dev.millrace.contract.fixture.Fixtures.playToEnd;
import static dev.millrace.contract.fixture.Fixtures.text;
import static dev.millrace.contract.fixture.Fixtures.textOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.contract.fixture.Recorder;
import dev.millrace.contract.fixture.Tick;
import dev.millrace.graph.Bin;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.GhostSinkPad;
import dev.millrace.memory.Account;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferList;
import dev.millrace.testkit.Harness;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BufferListTest {
    private static BufferList list(String... parts) {
        return BufferList.of(Stream.of(parts).map(part -> text(part)).toArray(Buffer[]::new));
    }

    private static List<String> texts(BufferList list) {
        return IntStream.range(0, list.length())
                .mapToObj(i -> textOf(list.get(i)))
                .toList();
    }

    @Test
    void insertsRemovesAndMeasures() {
        try (BufferList list = list("a", "bb", "c", "d").insert(1, text("xyz")).remove(3, 2)) {
            assertThat(texts(list)).containsExactly("a", "xyz", "bb");
            assertThat(list.totalSize()).isEqualTo(6);
        }
    }

    @Test
    void copiesAreShallowOrDeepAndASharedListIsCopiedToBeChanged() {
        try (BufferList list = list("a");
                BufferList deep = list.deepCopy();
                BufferList shared = list.retain();
                BufferList own = list.retain().makeWritable()) {
            assertThat(deep.get(0)).isNotSameAs(list.get(0));
            assertThat(own.get(0)).isSameAs(list.get(0));
            assertThatThrownBy(() -> shared.remove(0, 1)).hasMessageContaining("makeWritable");
            assertThat(texts(own.add(text("b")))).containsExactly("a", "b");
            assertThat(texts(list)).isEqualTo(texts(deep)).containsExactly("a");
        }
    }

    @Test
    void aCursorReplacesRemovesTakesAndInsertsInPlace() {
        try (BufferList list = list("replace", "remove", "take", "follow", "keep")) {
            List<String> seen = new ArrayList<>();
            for (BufferList.Cursor cursor = list.cursor(); cursor.advance(); ) {
                seen.add(textOf(cursor.current()));
                switch (seen.getLast()) {
                    case "replace" -> cursor.replace(text("new"));
                    case "remove" -> cursor.remove();
                    case "take" -> cursor.take().close();
                    case "follow" -> cursor.insert(text("added"));
                    default -> {}
                }
            }
            assertThat(seen).containsExactly("replace", "remove", "take", "follow", "keep");
            assertThat(texts(list)).containsExactly("new", "follow", "added", "keep");
        }
    }

    @Test
    void aRangeMergesIntoOneBufferOfFragments() {
        try (BufferList list = BufferList.of(Tick.of(0), Tick.of(1), Tick.of(2));
                Buffer merged = list.merge(1, 2)) {
            assertThat(merged.memories())
                    .containsExactly(
                            list.get(1).memories().getFirst(),
                            list.get(2).memories().getFirst());
            assertThat(List.of(merged.pts(), merged.duration())).containsExactly(ms(10), ms(20));
        }
    }

    @Test
    void aListReachesASinkInOneCallThroughBinsAndQueues() {
        List<Integer> lengths = new CopyOnWriteArrayList<>();
        Bin chain = new Bin();
        Bin plumbing = Millrace.parseBin("capsfilter ! queue");
        chain.addLinked(plumbing, new Recorder() {
            @Override
            protected FlowResult render(BufferList list) {
                lengths.add(list.length());
                return FlowResult.OK;
            }
        });
        Element outer = new Bin() {
            {
                add(chain);
                addPad(new GhostSinkPad("sink", plumbing.sinkPads().getFirst()));
            }
        };
        try (Harness harness = Harness.of(outer)) {
            harness.push(text("first"));
            assertThat(harness.inputPad().push(list("a", "b", "c"))).isEqualTo(FlowResult.OK);
            playToEnd(harness.end().pipeline());
            assertThat(lengths).containsExactly(3);
        }
    }

    @Test
    void aFileSinkWritesListsAndFragmentsWithoutMergingThem(@TempDir Path folder) {
        Path file = folder.resolve("out");
        try (Harness harness = Harness.parse("filesink location=?", file)) {
            harness.push(text("a"));
            long copies = Account.current().copies();
            harness.inputPad().push(list("b", "c").add(text("d").append(text("e"))));
            harness.end();
            assertThat(Account.current().copies()).isEqualTo(copies);
        }
        assertThat(file).hasContent("abcde");
    }
}
