package dev.millrace.caps;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * A name with ordered, typed fields: one alternative of a {@link Caps}, a set of tags, or the body of a message.
 * Immutable.
 *
 * <p>A field holds an {@code Integer}, {@code Long}, {@code Double}, {@code Float}, {@code Boolean}, {@code String},
 * or a value type of this package. The typed getters are empty when the field is missing or is not one such value.
 */
public final class Structure {
    private final String name;
    private final CapsFeatures features;
    private final Map<String, Object> fields;

    /** Takes the map, which nobody may change afterwards. */
    Structure(String name, CapsFeatures features, Map<String, Object> fields) {
        this.name = name;
        this.features = features;
        this.fields = fields;
    }

    /** A structure with no fields. */
    public static Structure of(String name) {
        return new Structure(checkName(name), CapsFeatures.SYSTEM_MEMORY, new LinkedHashMap<>());
    }

    /**
     * Reads the form {@code name, field=(type)value, …}.
     *
     * @throws IllegalArgumentException pointing at the column of the mistake
     */
    public static Structure parse(String text) {
        return new CapsParser(text).wholeStructure();
    }

    /**
     * Reads one field value, such as {@code (int)[1, 5]} or {@code <0.5, 1.0>}.
     *
     * @throws IllegalArgumentException pointing at the column of the mistake
     */
    public static Object parseValue(String text) {
        return new CapsParser(text).wholeValue();
    }

    /** A field value as text, without its type. */
    public static String formatValue(Object value) {
        return CapsPrinter.value(value);
    }

    private static String checkName(String name) {
        if (!CapsParser.isName(name)) {
            throw new IllegalArgumentException(
                    "\"" + name + "\" is not a valid name: use a letter, then letters, digits and /-_.:+");
        }
        return name;
    }

    /** In caps the media type, such as {@code video/x-raw}. */
    public String name() {
        return name;
    }

    /** The features that go with this structure inside caps. */
    public CapsFeatures features() {
        return features;
    }

    /** The fields in order; unmodifiable. */
    public Map<String, Object> fields() {
        return Collections.unmodifiableMap(fields);
    }

    /** Whether the field is there, with whatever value. */
    public boolean has(String field) {
        return fields.containsKey(field);
    }

    /** The field's value, which may be a range or a list. */
    public Optional<Object> get(String field) {
        return Optional.ofNullable(fields.get(field));
    }

    /** The field's value, if it is of this class. */
    public <T> Optional<T> get(String field, Class<T> type) {
        Object value = fields.get(field);
        return type.isInstance(value) ? Optional.of(type.cast(value)) : Optional.empty();
    }

    /** The field's value, if it is one int. */
    public OptionalInt getInt(String field) {
        return fields.get(field) instanceof Integer value ? OptionalInt.of(value) : OptionalInt.empty();
    }

    /** The field's value, if it is one string. */
    public Optional<String> getString(String field) {
        return get(field, String.class);
    }

    /** The field's value, if it is one fraction. */
    public Optional<Fraction> getFraction(String field) {
        return get(field, Fraction.class);
    }

    /** Sets a field, which keeps its place if it exists. */
    public Structure with(String field, Object value) {
        Values.check(value);
        if (!CapsParser.isWord(field)) {
            throw new IllegalArgumentException(
                    "\"" + field + "\" is not a valid field name: use letters, digits and /-_.:+");
        }
        Map<String, Object> copy = new LinkedHashMap<>(fields);
        copy.put(field, value);
        return new Structure(name, features, copy);
    }

    /** Leaves out these fields, where they exist. */
    public Structure without(String... names) {
        Map<String, Object> copy = new LinkedHashMap<>(fields);
        for (String field : names) {
            copy.remove(field);
        }
        return new Structure(name, features, copy);
    }

    /** The same fields and features under another name. */
    public Structure withName(String name) {
        return new Structure(checkName(name), features, fields);
    }

    /** The same name and fields with other features. */
    public Structure withFeatures(CapsFeatures features) {
        return new Structure(name, features, fields);
    }

    /** Whether every field has exactly one value. */
    public boolean isFixed() {
        for (Object value : fields.values()) {
            if (!Values.isFixed(value)) {
                return false;
            }
        }
        return true;
    }

    /** Gives every field its first or lowest value. */
    public Structure fixate() {
        Map<String, Object> copy = new LinkedHashMap<>(fields);
        copy.replaceAll((_, value) -> Values.fixate(value));
        return new Structure(name, features, copy);
    }

    /**
     * Gives a field the allowed value closest to {@code target}: the first of equally close ones, or just the first
     * if it has no order. A missing field stays missing.
     */
    public Structure fixateNearest(String field, Object target) {
        Object value = fields.get(field);
        if (value == null) {
            return this;
        }
        Object nearest = Values.nearest(value, target);
        return with(field, nearest != null ? nearest : Values.fixate(value));
    }

    /** What both allow, in the order of this one's fields and values. */
    public Optional<Structure> intersect(Structure other) {
        if (!name.equals(other.name) || !features.matches(other.features)) {
            return Optional.empty();
        }
        Map<String, Object> common = new LinkedHashMap<>(fields);
        for (Map.Entry<String, Object> field : other.fields.entrySet()) {
            Object own = fields.get(field.getKey());
            Object value = own == null ? field.getValue() : Values.intersect(own, field.getValue());
            if (value == null) {
                return Optional.empty();
            }
            common.put(field.getKey(), value);
        }
        return Optional.of(new Structure(name, features.isAny() ? other.features : features, common));
    }

    /** Whether {@code other} allows all that this does. A missing field allows anything. */
    public boolean isSubsetOf(Structure other) {
        if (!name.equals(other.name) || !(features.equals(other.features) || other.features.isAny())) {
            return false;
        }
        for (Map.Entry<String, Object> field : other.fields.entrySet()) {
            Object own = fields.get(field.getKey());
            if (own == null || !Values.isSubset(own, field.getValue())) {
                return false;
            }
        }
        return true;
    }

    /** The same name, features and fields, in any order of fields. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Structure that
                && name.equals(that.name)
                && features.equals(that.features)
                && fields.equals(that.fields);
    }

    @Override
    public int hashCode() {
        return Objects.hash(name, features, fields);
    }

    /** The text that {@link #parse} reads, unless a list mixes types. */
    @Override
    public String toString() {
        return CapsPrinter.structure(this);
    }
}
