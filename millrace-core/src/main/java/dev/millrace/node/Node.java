package dev.millrace.node;

import dev.millrace.internal.text.Suggestions;
import dev.millrace.wait.Scope;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A named object with properties and a place in a tree: an element or a pad. Thread-safe, except that properties are
 * declared during construction.
 */
public abstract class Node {
    private final Map<String, Cell<?>> cells = new LinkedHashMap<>();
    private final List<PropertyListener> listeners = new CopyOnWriteArrayList<>();
    private final Map<String, ControlBinding> bindings = new ConcurrentHashMap<>();

    private static final class Cell<T> implements Supplier<T> {
        volatile Property<T> property;
        volatile T value;
        final @Nullable Supplier<T> computed;

        Cell(Property<T> property, @Nullable Supplier<T> computed) {
            this.property = property;
            this.value = property.defaultValue();
            this.computed = computed;
        }

        @Override
        public T get() {
            return computed == null ? value : computed.get();
        }
    }

    /** A node with no properties yet. */
    protected Node() {}

    /** Unique among the children of its parent. */
    public abstract String name();

    /** The bin of an element, or the element of a pad. */
    public abstract Optional<? extends Node> parent();

    /** The names from the root down, such as {@code /pipeline0/queue0}. */
    public String path() {
        return parent().map(Node::path).orElse("") + "/" + name();
    }

    /**
     * Declares a property and gives a quick way to read it. Declaring an inherited one again, as made by
     * {@link Property#withDefault}, changes its default.
     */
    protected final <T> Supplier<T> declare(Property<T> property) {
        if (cells.containsKey(property.name())) {
            Cell<T> inherited = cell(property);
            inherited.property = property;
            inherited.value = property.defaultValue();
            return inherited;
        }
        Cell<T> cell = new Cell<>(property, null);
        cells.put(property.name(), cell);
        return cell;
    }

    /** Declares a property that can only be read; any thread may call {@code value}. */
    protected final <T> void declareReadOnly(Property<T> property, Supplier<T> value) {
        cells.put(property.name(), new Cell<>(property, value));
    }

    /** Called after a property was set, on the thread that set it. Throwing refuses the value and restores the old. */
    protected void onPropertyChanged(Property<?> property) {}

    /** All properties, in the order of their declaration. */
    public final List<Property<?>> properties() {
        List<Property<?>> all = new ArrayList<>();
        cells.values().forEach(cell -> all.add(cell.property));
        return all;
    }

    /**
     * The property of that name, in which {@code _} may stand for {@code -}.
     *
     * @throws IllegalArgumentException if there is none, suggesting the nearest
     */
    public final Property<?> property(String name) {
        return cell(name).property;
    }

    /** Whether {@link #property} would find one. */
    public final boolean hasProperty(String name) {
        return cells.containsKey(name);
    }

    /** Whether the property can only be read. */
    public final boolean isReadOnly(Property<?> property) {
        return cell(property.name()).computed != null;
    }

    /** The present value of a property that this node has declared. */
    public final <T> T get(Property<T> property) {
        return cell(property).get();
    }

    /** The present value of the {@linkplain #property property of that name}. */
    public final Object get(String name) {
        return cell(name).get();
    }

    /** Sets a property; see {@link #set(String, Object)}. */
    public final <T> void set(Property<T> property, T value) {
        set(property.name(), value);
    }

    /**
     * Sets a property to a value or to its text; see {@link Property#convert}.
     *
     * @throws IllegalArgumentException if there is no such property or the value does not suit it
     */
    public final void set(String name, Object value) {
        store(cell(name), value);
    }

    private <T> void store(Cell<T> cell, Object given) {
        Property<T> property = cell.property;
        T previous = cell.value;
        try {
            if (cell.computed != null) {
                throw new IllegalArgumentException("it can only be read");
            }
            cell.value = property.convert(given);
            onPropertyChanged(property);
        } catch (IllegalArgumentException e) {
            cell.value = previous;
            throw new IllegalArgumentException("cannot set " + property + " of " + this + ": " + e.getMessage(), e);
        } catch (RuntimeException e) {
            cell.value = previous;
            throw e;
        }
        announce(property);
    }

    /** Tells the listeners here and above that a property has changed; for read-only ones, the owner calls this. */
    protected final void announce(Property<?> property) {
        for (Node node = this; node != null; node = node.parent().orElse(null)) {
            for (PropertyListener listener : node.listeners) {
                listener.changed(this, property, get(property.name()));
            }
        }
    }

    /** Hears the property changes of this node and all beneath it. */
    public final Scope addPropertyListener(PropertyListener listener) {
        listeners.add(listener);
        return () -> listeners.remove(listener);
    }

    /**
     * Makes a controllable property follow a source, replacing an earlier binding.
     *
     * @throws IllegalArgumentException if the property is not controllable
     */
    public final ControlBinding control(String name, ControlSource source) {
        Property<?> property = property(name);
        if (!property.isControllable()) {
            throw new IllegalArgumentException("the property " + property + " of " + this + " is not controllable");
        }
        ControlBinding binding = new ControlBinding(source, self -> bindings.remove(property.name(), self));
        bindings.put(property.name(), binding);
        return binding;
    }

    /** Whether any property has a binding. */
    public final boolean isControlled() {
        return !bindings.isEmpty();
    }

    /** Gives controlled properties their values at a stream time. The base classes call it before each buffer. */
    public final void syncControls(long streamTime) {
        if (streamTime >= 0) {
            bindings.forEach((name, binding) -> binding.valueAt(streamTime).ifPresent(value -> {
                Object next = property(name).fromControl(value);
                if (!next.equals(get(name))) {
                    set(name, next);
                }
            }));
        }
    }

    private Cell<?> cell(String name) {
        Cell<?> cell = cells.getOrDefault(name, cells.get(name.replace('_', '-')));
        if (cell == null) {
            String hint = Suggestions.didYouMean(name, cells.keySet());
            throw new IllegalArgumentException(this + " has no property \"" + name + "\""
                    + (!hint.isEmpty() || cells.isEmpty() ? hint : "; it has " + String.join(", ", cells.keySet())));
        }
        return cell;
    }

    @SuppressWarnings("unchecked") // The types were just compared.
    private <T> Cell<T> cell(Property<T> property) {
        Cell<?> cell = cell(property.name());
        if (cell.property.type() != property.type()) {
            throw new IllegalArgumentException("the property " + property + " of " + this + " is a "
                    + cell.property.typeName() + ", not a " + property.typeName());
        }
        return (Cell<T>) cell;
    }

    @Override
    public String toString() {
        return name();
    }
}
