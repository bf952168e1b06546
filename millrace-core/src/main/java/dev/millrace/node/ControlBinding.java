package dev.millrace.node;

import java.util.OptionalDouble;
import java.util.function.Consumer;

/** The tie between a property and its {@link ControlSource}. Thread-safe. */
public final class ControlBinding {
    private final ControlSource source;
    private final Consumer<ControlBinding> remover;
    private volatile boolean enabled = true;

    ControlBinding(ControlSource source, Consumer<ControlBinding> remover) {
        this.source = source;
        this.remover = remover;
    }

    /** While disabled, the property keeps whatever value it has or is given. */
    public void setEnabled(boolean enabled) {
        this.enabled = enabled;
    }

    /** Ends the binding; the property keeps its last value. */
    public void remove() {
        remover.accept(this);
    }

    OptionalDouble valueAt(long streamTime) {
        return enabled ? source.valueAt(streamTime) : OptionalDouble.empty();
    }
}
