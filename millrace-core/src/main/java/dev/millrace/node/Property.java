package dev.millrace.node;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Fraction;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * The one declaration of a property: name, type, default, range and description. Immutable.
 *
 * {@snippet :
 * static final Property<Double> GAIN = Property.ofDouble("gain", 1, "Factor to amplify by").withRange(0.0, 10.0);
 * private final Supplier<Double> gain = declare(GAIN);
 * }
 *
 * @param <T> the type of its values
 */
public final class Property<T> {
    private final String name;
    private final Class<T> type;
    private final String typeName;
    private final T defaultValue;
    private final String description;
    private final Function<String, T> parser;
    // Assigned only on a fresh copy, before it is returned.
    private Map<String, T> choices = Map.of();
    private List<T> range = List.of();
    private boolean controllable;
    private boolean secret;

    /** Lets an enum give the names and numbers of its constants in launch lines, where they are not the usual ones. */
    public interface Choice {
        /** The name; by default the constant's, in lower case with hyphens. */
        default String nick() {
            return PropertyText.usualNick((Enum<?>) this);
        }

        /** The number; by default the ordinal. */
        @SuppressWarnings("EnumOrdinal") // Launch lines number choices as GStreamer does.
        default int number() {
            return ((Enum<?>) this).ordinal();
        }
    }

    private Property(
            String name,
            Class<T> type,
            String typeName,
            T defaultValue,
            String description,
            Function<String, T> parser) {
        this.name = name;
        this.type = type;
        this.typeName = typeName;
        this.defaultValue = defaultValue;
        this.description = description;
        this.parser = parser;
    }

    /** A property of any type; {@code parser} reads its text and throws {@link IllegalArgumentException}. */
    public static <T> Property<T> of(
            String name, Class<T> type, T defaultValue, String description, Function<String, T> parser) {
        return new Property<>(
                name, type, type.getSimpleName().toLowerCase(Locale.ROOT), defaultValue, description, parser);
    }

    /** A switch. */
    public static Property<Boolean> ofBoolean(String name, boolean defaultValue, String description) {
        return of(name, Boolean.class, defaultValue, description, PropertyText::parseBoolean);
    }

    /** A whole number of 32 bits. */
    public static Property<Integer> ofInt(String name, int defaultValue, String description) {
        return of(name, Integer.class, defaultValue, description, PropertyText::parseInt);
    }

    /** A whole number of 64 bits, as for nanoseconds and sizes. */
    public static Property<Long> ofLong(String name, long defaultValue, String description) {
        return of(name, Long.class, defaultValue, description, PropertyText::parseLong);
    }

    /** A floating-point number. */
    public static Property<Double> ofDouble(String name, double defaultValue, String description) {
        return of(name, Double.class, defaultValue, description, PropertyText::parseDouble);
    }

    /** A text property; the empty string stands for "not set". */
    public static Property<String> ofString(String name, String defaultValue, String description) {
        return of(name, String.class, defaultValue, description, text -> text);
    }

    /** A ratio, written as in {@code 30000/1001}. */
    public static Property<Fraction> ofFraction(String name, Fraction defaultValue, String description) {
        return of(name, Fraction.class, defaultValue, description, PropertyText::parseFraction);
    }

    /** Caps, written as {@link Caps#parse} reads them. */
    public static Property<Caps> ofCaps(String name, Caps defaultValue, String description) {
        return of(name, Caps.class, defaultValue, description, Caps::parse);
    }

    /** A choice among the constants of an enum, written by name or number; see {@link Choice}. */
    public static <E extends Enum<E>> Property<E> ofEnum(String name, E defaultValue, String description) {
        Map<String, E> choices = new LinkedHashMap<>();
        for (E constant : defaultValue.getDeclaringClass().getEnumConstants()) {
            choices.put(PropertyText.nick(constant), constant);
        }
        Property<E> property = new Property<>(
                name,
                defaultValue.getDeclaringClass(),
                "enum",
                defaultValue,
                description,
                text -> PropertyText.parseEnum(text, choices));
        property.choices = Collections.unmodifiableMap(choices);
        return property;
    }

    private Property<T> edit(T newDefault, Consumer<Property<T>> change) {
        Property<T> copy = new Property<>(name, type, typeName, newDefault, description, parser);
        copy.choices = choices;
        copy.range = range;
        copy.controllable = controllable;
        copy.secret = secret;
        change.accept(copy);
        return copy;
    }

    /** The same property, allowing only values from {@code min} to {@code max}. */
    public Property<T> withRange(T min, T max) {
        if (!(min instanceof Comparable<?>)) {
            throw new IllegalArgumentException("values of " + name + " have no order");
        }
        return edit(defaultValue, copy -> copy.range = List.of(min, max));
    }

    /** The same property with another default, for a subclass that declares it again. */
    public Property<T> withDefault(T value) {
        return edit(value, _ -> {});
    }

    /** The same property, which a {@link ControlSource} may drive. It must be a number or a boolean. */
    public Property<T> asControllable() {
        if (!List.of(Integer.class, Long.class, Double.class, Boolean.class).contains(type)) {
            throw new IllegalArgumentException(name + " is not a number or a boolean, so it cannot be controlled");
        }
        return edit(defaultValue, copy -> copy.controllable = true);
    }

    /** The same property, whose values are never printed. */
    public Property<T> asSecret() {
        return edit(defaultValue, copy -> copy.secret = true);
    }

    /** Its name in launch lines. */
    public String name() {
        return name;
    }

    /** The class of its values. */
    public Class<T> type() {
        return type;
    }

    /** The type as users read it, such as {@code integer} or {@code enum}. */
    public String typeName() {
        return typeName;
    }

    /** Its value until one is set. */
    public T defaultValue() {
        return defaultValue;
    }

    /** What it does, for users. */
    public String description() {
        return description;
    }

    /** The lowest value, if it has a range. */
    public Optional<T> min() {
        return range.isEmpty() ? Optional.empty() : Optional.of(range.getFirst());
    }

    /** The highest value, if it has a range. */
    public Optional<T> max() {
        return range.isEmpty() ? Optional.empty() : Optional.of(range.getLast());
    }

    /** For an enum, its values by name; otherwise empty. */
    public Map<String, T> choices() {
        return choices;
    }

    /** Whether a {@link ControlSource} may drive it. */
    public boolean isControllable() {
        return controllable;
    }

    /** A value as launch lines write it, with no credentials in an address, or {@code ***} for a secret. */
    public String format(T value) {
        if (secret && !value.equals(defaultValue)) {
            return "***";
        }
        return value instanceof Enum<?> constant
                ? PropertyText.nick(constant)
                : PropertyText.withoutCredentials(value.toString());
    }

    /**
     * Turns text, or a value of this or a similar type (an int for a long, a path for a string, a duration for
     * nanoseconds), into a value within the range.
     *
     * @throws IllegalArgumentException saying what would be valid
     */
    public T convert(Object value) {
        T result;
        if (type.isInstance(value)) {
            result = type.cast(value);
        } else if (value instanceof Duration duration && type == Long.class) {
            result = type.cast(duration.toNanos());
        } else {
            result = parser.apply(value instanceof Enum<?> constant ? PropertyText.nick(constant) : value.toString());
        }
        if (!range.isEmpty() && (compare(result, range.getFirst()) < 0 || compare(result, range.getLast()) > 0)) {
            throw new IllegalArgumentException(
                    result + " is outside the range " + range.getFirst() + " to " + range.getLast());
        }
        return result;
    }

    /** The nearest valid value to a control source's. */
    T fromControl(double value) {
        T result = type.cast(
                switch (defaultValue) {
                    case Integer _ -> (Object) Math.clamp(Math.round(value), Integer.MIN_VALUE, Integer.MAX_VALUE);
                    case Long _ -> (Object) Math.round(value);
                    case Boolean _ -> (Object) (value >= 0.5);
                    default -> (Object) value;
                });
        return range.isEmpty()
                ? result
                : compare(result, range.getFirst()) < 0
                        ? range.getFirst()
                        : compare(result, range.getLast()) > 0 ? range.getLast() : result;
    }

    @SuppressWarnings("unchecked") // range() admits only comparable types.
    private int compare(T a, T b) {
        return ((Comparable<T>) a).compareTo(b);
    }

    @Override
    public String toString() {
        return name;
    }
}
