package dev.millrace.caps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CapsTest {
    @Test
    void everyTypeOfValueHasItsJavaType() {
        Structure all = Structure.parse("a/b, i=1, l=(gint64)2, d=0.5, b=true, s=\"x y\", f=2/4, buf=(buffer)01ff, "
                + "m=(bitmask)0x3, fs=(flagset)1:3, r=[0,8,2], list={1,2}, array=<1,2>, "
                + "st=(structure)[c, n=1], caps=(caps)[c/d; e/f]");
        assertThat(all.fields().values())
                .containsExactly(
                        1,
                        2L,
                        0.5,
                        true,
                        "x y",
                        new Fraction(1, 2),
                        Bytes.of(new byte[] {1, -1}),
                        new Bitmask(3),
                        new FlagSet(1, 3),
                        new IntRange(0, 8, 2),
                        ValueList.of(1, 2),
                        ValueArray.of(1, 2),
                        Structure.of("c").with("n", 1),
                        Caps.parse("c/d; e/f"));
    }

    @Test
    void featuresKeepMemoryTypesApart() {
        Caps gl = Caps.parse("video/x-raw(memory:GLMemory)");
        assertThat(gl.canIntersect(Caps.parse("video/x-raw"))).isFalse();
        assertThat(Caps.parse("video/x-raw(ANY)").intersect(gl)).isEqualTo(gl);
    }

    @Test
    void anyAndEmptyAreTheTopAndTheBottom() {
        Caps some = Caps.parse("a/b");
        assertThat(Caps.ANY.intersect(some)).isEqualTo(some);
        assertThat(Caps.EMPTY.merge(some)).isEqualTo(some);
        assertThat(some.append(Caps.ANY).isAny()).isTrue();
        assertThat(some.subtract(Caps.ANY).isEmpty()).isTrue();
    }

    @Test
    void aFieldIsSetOnEveryStructure() {
        Caps caps = Caps.parse("a/b, n=1; c/d").with("n", 2);
        assertThat(caps).hasToString("a/b, n=(int)2; c/d, n=(int)2");
        assertThat(caps.structure(1).name()).isEqualTo("c/d");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        [16,64]            | 100  | 64
        [16,64,16]         | 39   | 32
        {720,1080,480}     | 600  | 720
        {[1,4],[90,99]}    | 80   | 90
        [1/1,60/1]         | 90/1 | 60/1
        {25/1,30000/1001}  | 30/1 | 30000/1001
        [0.0,1.0]          | -2.0 | 0.0
        {RGB,I420}         | I420 | I420
        {RGB,I420}         | NV12 | RGB
        """)
    void fixatesTowardsTheNearestValue(String allowed, String target, String nearest) {
        assertThat(Structure.parse("a, v=" + allowed)
                        .fixateNearest("v", Structure.parseValue(target))
                        .get("v"))
                .contains(Structure.parseValue(nearest));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        a/b, width              | 11 | '='
        a/b, w=[5,1]            | 8  | low to high
        a/b, w=(itn)5           | 9  | did you mean "int"
        a/b, w=2147483648       | 8  | too large
        a/b, w=(int)99999999999 | 13 | out of its range
        a/b, s="open            | 8  | never closed
        """)
    void badTextPointsAtItsColumn(String text, int column, String problem) {
        assertThatThrownBy(() -> Caps.parse(text))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("column " + column + ")")
                .hasMessageContaining(problem);
    }

    @Test
    void capsAtTheDepthLimitCompareWithoutDoublingTheWorkAtEachLevel() {
        for (String level :
                List.of("b; a, v=(caps)[%s]", "a, v=(structure){[b], [a, w=<{<{1, 2}>, (structure)[%s]}>]}")) {
            List<Caps> all = new ArrayList<>();
            for (String core : List.of("a, x={1, 2}", "a, x={2, 1}", "a, x={2, 3}")) {
                String text = core;
                for (int i = 0; i < (level.contains("caps") ? 30 : 5); i++) {
                    text = level.formatted(text);
                }
                all.add(Caps.parse(text));
            }
            assertThat(all.get(0).isEquivalentTo(all.get(1))).isTrue();
            assertThat(all.get(0).subtract(all.get(1))).isEqualTo(Caps.EMPTY);
            assertThat(all.get(0).isEquivalentTo(all.get(2))).isFalse();
        }
    }

    @Test
    void alternativesHaveALimitButArraysDoNot() {
        assertThat(Caps.parse("a;".repeat(4096)).size()).isEqualTo(4096);
        assertThat(Caps.parse("a, v=<" + "1,".repeat(10_000) + ">").isFixed()).isTrue();
        for (String text : List.of(
                "a;".repeat(4097),
                "a, v={" + "1,".repeat(4096) + "}",
                "a(" + "b:c,".repeat(4096) + "b:c)",
                "a, v=(caps)<" + "\"b;c\",".repeat(2048) + ">")) {
            assertThatThrownBy(() -> Caps.parse(text))
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContaining("limit of 4096");
        }
    }

    @Test
    void hugeTextIsRefused() {
        assertThatThrownBy(() -> Caps.parse("a, v=" + "{".repeat(100_000))).hasMessageContaining("limit of 32");
        assertThatThrownBy(() -> Caps.parse("a, v=" + "(caps)[a, v=".repeat(50_000)))
                .hasMessageContaining("limit of 32");
        assertThatThrownBy(() -> Caps.parse("a".repeat(5 << 20))).hasMessageContaining("past the limit");
    }
}
