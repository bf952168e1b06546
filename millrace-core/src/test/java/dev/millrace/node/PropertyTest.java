package dev.millrace.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PropertyTest {
    private enum Shape {
        SINE,
        WHITE_NOISE
    }

    private static final Property<Double> GAIN =
            Property.ofDouble("gain", 1, "Factor").withRange(0.0, 10.0).asControllable();
    private static final Property<Integer> STEP =
            Property.ofInt("step-size", 1, "Step").withRange(0, 100).asControllable();
    private static final Property<Shape> SHAPE = Property.ofEnum("shape", Shape.SINE, "Shape");

    private static final class Knobs extends Node {
        Knobs() {
            declare(GAIN);
            declare(STEP);
            declare(SHAPE);
            declare(Property.ofLong("delay", 0, "Nanoseconds"));
            declareReadOnly(Property.ofInt("level", 0, "Level"), () -> 7);
        }

        @Override
        public String name() {
            return "knobs";
        }

        @Override
        public Optional<Node> parent() {
            return Optional.empty();
        }

        @Override
        protected void onPropertyChanged(Property<?> property) {
            if (get(STEP) == 13) {
                throw new IllegalArgumentException("unlucky");
            }
        }
    }

    private final Knobs knobs = new Knobs();

    @Test
    void takesValuesTextAndSimilarTypes() {
        knobs.set("gain", 2);
        knobs.set("step_size", "0x10");
        knobs.set("delay", Duration.ofMillis(3));
        knobs.set("shape", "white-noise");
        assertThat(knobs.properties().stream().map(property -> knobs.get(property.name())))
                .containsExactly(2.0, 16, Shape.WHITE_NOISE, 3_000_000L, 7);
        knobs.set("shape", "0");
        assertThat(knobs.get(SHAPE)).isEqualTo(Shape.SINE);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        gain      | 11          | outside the range 0.0 to 10.0
        gain      | 0,5         | write one like 0.5
        step-size | 1.5         | not a whole number
        step-size | 99999999999 | too large
        step-size | 13          | unlucky
        shape     | sien        | did you mean "sine"
        level     | 1           | can only be read
        """)
    void aRefusedValueSaysWhyAndChangesNothing(String name, String value, String reason) {
        Object before = knobs.get(name);
        assertThatThrownBy(() -> knobs.set(name, value))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("cannot set " + name + " of knobs")
                .hasMessageContaining(reason);
        assertThat(knobs.get(name)).isEqualTo(before);
    }

    @Test
    void aSecretIsNeverPrinted() {
        assertThat(Property.ofString("password", "", "Password").asSecret().format("hunter2"))
                .isEqualTo("***");
    }

    private static ControlCurve hill(ControlCurve shape) {
        return shape.with(Duration.ofNanos(10), 0).with(Duration.ofNanos(20), 8).with(Duration.ofNanos(30), 0);
    }

    @Test
    void curvesStepRunStraightOrBend() {
        assertThat(hill(ControlCurve.step()).valueAt(25)).hasValue(8);
        assertThat(hill(ControlCurve.linear()).valueAt(15)).hasValue(4);
        assertThat(hill(ControlCurve.cubic()).valueAt(15)).hasValueCloseTo(5.5, within(1e-9));
        assertThat(hill(ControlCurve.cubic()).valueAt(20)).hasValue(8);
        assertThat(hill(ControlCurve.linear()).valueAt(9)).isEmpty();
        assertThat(hill(ControlCurve.linear()).valueAt(99)).hasValue(0);
    }

    @Test
    void controlledValuesAreRoundedAndKeptInRange() {
        knobs.control("gain", _ -> OptionalDouble.of(99));
        knobs.control("step-size", _ -> OptionalDouble.of(2.6));
        knobs.syncControls(0);
        assertThat(knobs.get(GAIN)).isEqualTo(10);
        assertThat(knobs.get(STEP)).isEqualTo(3);
    }

    @Test
    void aBindingCanBeDisabledAndRemoved() {
        ControlBinding binding = knobs.control("gain", hill(ControlCurve.linear()));
        binding.setEnabled(false);
        knobs.syncControls(20);
        assertThat(knobs.get(GAIN)).isEqualTo(1);
        binding.setEnabled(true);
        knobs.syncControls(20);
        binding.remove();
        knobs.syncControls(30);
        assertThat(knobs.get(GAIN)).isEqualTo(8);
        assertThatThrownBy(() -> knobs.control("delay", ControlCurve.step())).hasMessageContaining("not controllable");
    }
}
