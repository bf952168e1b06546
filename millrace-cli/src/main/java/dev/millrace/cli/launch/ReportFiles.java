package dev.millrace.cli.launch;

import dev.millrace.graph.Element;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.PipelineException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The files that {@code --stats} and {@code --graph} name. */
final class ReportFiles {
    private ReportFiles() {}

    /** Before the run, so that a long one is not wasted, and no media is overwritten by a report. */
    static void check(LaunchArguments arguments, Pipeline pipeline) {
        String stats = arguments.value(LaunchOption.STATS).orElse(null);
        String graph = arguments.value(LaunchOption.GRAPH).orElse(null);
        if (stats != null) {
            check(stats, pipeline);
        }
        if (graph != null) {
            check(graph, pipeline);
        }
        if (stats != null && graph != null && clash(Path.of(stats), Path.of(graph))) {
            throw new PipelineException("--stats and --graph both name \"" + graph + "\"; give each a file of its own");
        }
    }

    private static void check(String file, Pipeline pipeline) {
        Path path = Path.of(file).toAbsolutePath().normalize();
        Path folder = path.getParent();
        if (Files.isDirectory(path) || folder == null || !Files.isWritable(Files.exists(path) ? path : folder)) {
            throw new PipelineException(
                    "cannot write \"" + file + "\": it is a folder, or its folder is missing or read-only");
        }
        for (Element element : pipeline.descendants()) {
            if (List.of("filesrc", "filesink").contains(element.typeName())
                    && clash(path, Path.of(element.get("location").toString()))) {
                throw new PipelineException(
                        "\"" + file + "\" is also the location of " + element + "; give the report another name");
            }
        }
    }

    /** Whether two names, through whatever links, are of one file. A device may be written twice. */
    private static boolean clash(Path first, Path second) {
        try {
            return Files.exists(first)
                    ? Files.isRegularFile(first) && Files.isSameFile(first, second)
                    : inRealFolder(first).equals(inRealFolder(second));
        } catch (IOException missing) {
            return false;
        }
    }

    private static Path inRealFolder(Path file) throws IOException {
        Path absolute = file.toAbsolutePath();
        return absolute.getParent() instanceof Path folder
                ? folder.toRealPath().resolve(absolute.getFileName())
                : absolute;
    }

    static void write(String file, String text) {
        try {
            Files.writeString(Path.of(file), text);
        } catch (IOException e) {
            throw PipelineException.failedTo("write \"" + file + "\"", e);
        }
    }
}
