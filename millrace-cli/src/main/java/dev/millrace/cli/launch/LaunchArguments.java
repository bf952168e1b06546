package dev.millrace.cli.launch;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A command's words, sorted into options and the pipeline. Options may stand anywhere, as with gst-launch. */
final class LaunchArguments {
    private final String command;
    private final Map<LaunchOption, String> options = new EnumMap<>(LaunchOption.class);
    final List<String> pipeline = new ArrayList<>();

    LaunchArguments(String command) {
        this.command = command;
    }

    /** Throws {@link IllegalArgumentException} for a wrong option. */
    void add(List<String> words) {
        for (Iterator<String> rest = words.iterator(); rest.hasNext(); ) {
            String word = rest.next();
            if (word.equals("--")) {
                rest.forEachRemaining(pipeline::add);
            } else if (word.startsWith("--")) {
                int equals = word.indexOf('=');
                addOption(
                        equals < 0 ? word : word.substring(0, equals),
                        equals < 0 ? null : word.substring(equals + 1),
                        rest);
            } else if (word.length() > 1 && word.charAt(0) == '-' && Character.isLetter(word.charAt(1))) {
                word.chars().skip(1).forEach(letter -> addOption("-" + (char) letter, null, rest));
            } else {
                pipeline.add(word);
            }
        }
    }

    private void addOption(String name, @Nullable String attached, Iterator<String> rest) {
        for (LaunchOption option : LaunchOption.of(command)) {
            if (option.names().contains(name)) {
                if (attached != null && !option.allowsValue()) {
                    throw new IllegalArgumentException("the option " + name + " takes no value");
                } else if ("".equals(attached) || (attached == null && option.needsValue() && !rest.hasNext())) {
                    throw new IllegalArgumentException("the option " + name + " needs a value: " + option.synopsis());
                }
                options.put(option, attached != null ? attached : option.needsValue() ? rest.next() : "");
                return;
            }
        }
        throw new IllegalArgumentException("unknown option " + name);
    }

    boolean has(LaunchOption option) {
        return options.containsKey(option);
    }

    /** The option's value, if it was given one. */
    Optional<String> value(LaunchOption option) {
        String value = options.getOrDefault(option, "");
        return value.isEmpty() ? Optional.empty() : Optional.of(value);
    }
}
