package dev.millrace.elements;

import static dev.millrace.elements.Rig.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.caps.Caps;
import dev.millrace.event.CapsEvent;
import dev.millrace.testkit.Harness;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CapsFilterTest {
    @Test
    void namesAStreamThatHasNoCaps() {
        try (Harness harness = Harness.parse("capsfilter caps=test/a,n=1")) {
            harness.push(bytes(1));
            assertThat(harness.outputPad().caps()).contains(Caps.parse("test/a,n=1"));
        }
        assertThatThrownBy(() -> run("fakesrc ! test/a,n=[1,2] ! fakesink")).hasMessageContaining("one value");
    }

    @ParameterizedTest
    @CsvSource({"immediate, false", "delayed, true"})
    void earlierCapsPassOnlyWhenDelayed(String mode, boolean accepted) {
        try (Harness harness =
                Harness.parse("capsfilter caps=test/a caps-change-mode=" + mode).input("test/a,n=1")) {
            harness.push(bytes(1));
            harness.element().set("caps", "test/b");
            assertThat(names(harness.upstreamEvents())).contains("Reconfigure");
            assertThat(harness.push(new CapsEvent(Caps.parse("test/a,n=2")))).isEqualTo(accepted);
            harness.input("test/b").push(bytes(2));
            assertThat(harness.push(new CapsEvent(Caps.parse("test/a,n=3")))).isFalse();
        }
    }
}
