package dev.millrace.ffmpeg.internal.encode;

import dev.millrace.caps.Caps;
import dev.millrace.ffmpeg.internal.av.Options;
import dev.millrace.node.Node;
import dev.millrace.node.Property;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;

/** An encoder's properties, each with what it does to FFmpeg's options. */
final class Knobs {
    private final List<Property<?>> properties = new ArrayList<>();
    private final List<Consumer<Setup>> effects = new ArrayList<>();

    /**
     * What an encoder is opened with.
     *
     * @param element holds the properties
     * @param context already has the size or rate
     * @param options are applied afterwards
     * @param wanted what downstream takes
     */
    record Setup(Node element, AVCodecContext context, Options options, Caps wanted) {
        <T> T get(Property<T> property) {
            return element.get(property);
        }

        Options set(String name, Object value) {
            return options.set(name, value);
        }

        /** The profile that downstream insists on, or "". */
        String profile() {
            return wanted.size() == 0
                    ? ""
                    : wanted.structure(0).fixate().getString("profile").orElse("");
        }

        /** A bitrate that is plenty for the picture, as a ceiling for constant quality. */
        long ampleBitrate() {
            return Math.clamp(20L * context.width() * context.height(), 2_000_000, 200_000_000);
        }
    }

    static Property<Integer> number(String name, int usual, int min, int max, String description) {
        return Property.ofInt(name, usual, description).withRange(min, max);
    }

    static Property<Integer> count(String name, int usual, String description) {
        return number(name, usual, 0, Integer.MAX_VALUE, description);
    }

    /** Properties that other effects read. */
    Knobs with(Property<?>... more) {
        properties.addAll(List.of(more));
        return this;
    }

    <T> Knobs with(Property<T> property, BiConsumer<Setup, T> effect) {
        return with(property).then(setup -> effect.accept(setup, setup.get(property)));
    }

    /** A property whose value is an option's. */
    Knobs passing(Property<?> property, String option) {
        return with(property, (setup, value) -> setup.set(option, text(value)));
    }

    /** Like {@link #passing}, but the default leaves the choice to the encoder and its presets. */
    Knobs overriding(Property<?> property, String option) {
        return with(
                property,
                (setup, value) -> setup.options().setIf(!value.equals(property.defaultValue()), option, text(value)));
    }

    static String text(Object value) {
        return switch (value) {
            case Boolean on -> on ? "1" : "0";
            case Property.Choice choice -> choice.nick();
            case Enum<?> constant -> constant.name().toLowerCase(Locale.ROOT);
            default -> value.toString();
        };
    }

    Knobs then(Consumer<Setup> effect) {
        effects.add(effect);
        return this;
    }

    List<Property<?>> properties() {
        return properties;
    }

    void apply(Setup setup) {
        effects.forEach(effect -> effect.accept(setup));
    }
}
