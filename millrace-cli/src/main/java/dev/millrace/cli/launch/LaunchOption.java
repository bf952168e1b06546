package dev.millrace.cli.launch;

import java.util.ArrayList;
import java.util.List;

/** The options of the commands that take a pipeline. */
public enum LaunchOption {
    QUIET("-q --quiet", "", "launch plan", "Print only warnings, errors and what was asked for."),
    VERBOSE("-v --verbose", "", "launch", "Print the caps of each link, and property changes."),
    MESSAGES("-m --messages", "", "launch", "Print every message on the bus."),
    TAGS("-t --tags", "", "launch", "Print tags."),
    EOS("-e --eos-on-shutdown", "", "launch", "Finish the files on the first Ctrl-C, as is always done."),
    NO_POSITION("--no-position", "", "launch", "Do not show the position on a terminal."),
    FILE("--file", "FILE", "launch plan", "Read the pipeline from a file."),
    MAX_MEMORY("--max-memory", "SIZE", "launch", "Keep buffer memory within SIZE, such as 64M."),
    STATS("--stats", "[=FILE]", "launch", "Print statistics at the end, or write them to FILE as JSON."),
    GRAPH("--graph", "FILE", "launch", "Write the negotiated graph as Graphviz DOT."),
    JSON("--json", "", "plan", "Print JSON."),
    HELP("-h --help", "", "launch plan", "Show this help.");

    private final String names;
    private final String parameter;
    private final String commands;
    private final String description;

    LaunchOption(String names, String parameter, String commands, String description) {
        this.names = names;
        this.parameter = parameter;
        this.commands = commands;
        this.description = description;
    }

    public static List<LaunchOption> of(String command) {
        List<LaunchOption> options = new ArrayList<>();
        for (LaunchOption option : values()) {
            if (option.commands.contains(command)) {
                options.add(option);
            }
        }
        return options;
    }

    public List<String> names() {
        return List.of(names.split(" "));
    }

    public String description() {
        return description;
    }

    boolean allowsValue() {
        return !parameter.isEmpty();
    }

    boolean needsValue() {
        return allowsValue() && !parameter.startsWith("[");
    }

    String synopsis() {
        return names.replace(" ", ", ") + (needsValue() ? " " : "") + parameter;
    }
}
