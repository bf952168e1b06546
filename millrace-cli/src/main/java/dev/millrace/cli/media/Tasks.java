package dev.millrace.cli.media;

import dev.millrace.cli.support.Inputs;
import dev.millrace.graph.PipelineException;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Finds the inputs of a batch, and gives each an output of its own whatever the order in which they are named. */
final class Tasks {
    private final Path outDir;
    private final String suffix;

    /** Each input by its real place, so that one that is named twice counts once. */
    private final Map<Path, Found> found = new TreeMap<>();

    private record Found(Path input, Path relative) {}

    private Tasks(Path outDir, String suffix) {
        this.outDir = outDir;
        this.suffix = suffix;
    }

    /** {@code suffix} takes the place of each input's extension. Folders keep their layout. */
    static List<Task> list(List<String> inputs, Path outDir, String suffix) throws IOException {
        Tasks tasks = new Tasks(outDir, suffix);
        for (String name : inputs) {
            if (Inputs.isAddress(name)) {
                throw new IllegalArgumentException(
                        "--out-dir takes files and folders; give an address an output of its own");
            }
            Path input = Path.of(name);
            if (Files.isDirectory(input)) {
                tasks.walk(input);
            } else {
                tasks.add(input, Objects.requireNonNull(input.getFileName()));
            }
        }
        if (tasks.found.isEmpty()) {
            throw new PipelineException("there are no files in "
                    + inputs.stream().map(name -> "\"" + name + "\"").collect(Collectors.joining(" or ")));
        }
        return tasks.name();
    }

    private void add(Path input, Path relative) {
        found.merge(place(input), new Found(input, relative), (a, b) -> a.relative.compareTo(b.relative) <= 0 ? a : b);
    }

    private static Path place(Path file) {
        try {
            return file.toRealPath();
        } catch (IOException missing) {
            return file.toAbsolutePath().normalize();
        }
    }

    private void walk(Path root) throws IOException {
        Path outputs = place(outDir);
        if (place(root).equals(outputs)) {
            throw new IllegalArgumentException(
                    "--out-dir must not be the input folder itself, or outputs would be taken for inputs; name a folder inside it");
        }
        Files.walkFileTree(root, Set.of(FileVisitOption.FOLLOW_LINKS), Integer.MAX_VALUE, new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
                return !folder.equals(root)
                                && (isHidden(folder) || place(folder).equals(outputs))
                        ? FileVisitResult.SKIP_SUBTREE
                        : FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                if (!isHidden(file) && !attributes.isOther()) {
                    add(file, root.relativize(file));
                }
                return FileVisitResult.CONTINUE;
            }

            // What cannot be read becomes a task that fails, and so is reported with the others.
            @Override
            public FileVisitResult visitFileFailed(Path file, IOException cause) throws IOException {
                if (file.equals(root)) {
                    throw cause;
                } else if (!isHidden(file) && !(cause instanceof java.nio.file.FileSystemLoopException)) {
                    add(file, root.relativize(file));
                }
                return FileVisitResult.CONTINUE;
            }
        });
    }

    private static boolean isHidden(Path file) {
        return String.valueOf(file.getFileName()).startsWith(".");
    }

    /** Inputs that would share a name keep their extension in it, and if that is not enough, get a mark of their path. */
    private List<Task> name() {
        Set<String> reserved = new HashSet<>();
        found.keySet().forEach(input -> reserved.add(key(input)));
        Path base = place(outDir);
        for (Found each : found.values()) {
            for (Path folder = each.relative.getParent(); folder != null; folder = folder.getParent()) {
                reserved.add(key(base.resolve(folder)));
            }
        }
        Map<Path, Path> outputs = new TreeMap<>();
        for (int detail = 0; outputs.size() < found.size(); detail++) {
            Map<String, List<Path>> claims = new HashMap<>();
            for (Path place : found.keySet()) {
                if (!outputs.containsKey(place)) {
                    claims.computeIfAbsent(key(base.resolve(candidate(place, detail))), _ -> new ArrayList<>())
                            .add(place);
                }
            }
            for (Map.Entry<String, List<Path>> claim : claims.entrySet()) {
                if (reserved.add(claim.getKey()) && claim.getValue().size() == 1) {
                    outputs.put(
                            claim.getValue().getFirst(),
                            candidate(claim.getValue().getFirst(), detail));
                }
            }
        }
        return outputs.entrySet().stream()
                .map(entry -> new Task(
                        Objects.requireNonNull(found.get(entry.getKey())).input,
                        outDir.resolve(entry.getValue()),
                        Math.max(1, entry.getKey().toFile().length())))
                .toList();
    }

    private Path candidate(Path place, int detail) {
        Path relative = Objects.requireNonNull(found.get(place)).relative;
        String name = String.valueOf(relative.getFileName());
        String stem = name.lastIndexOf('.') > 0 ? name.substring(0, name.lastIndexOf('.')) : name;
        String mark = java.util
                .UUID
                .nameUUIDFromBytes((detail + ":" + place).getBytes(java.nio.charset.StandardCharsets.UTF_8))
                .toString()
                .substring(0, 8);
        return relative.resolveSibling((detail == 0 ? stem : detail == 1 ? name : stem + "-" + mark) + suffix);
    }

    /** Some file systems take names that differ only in case or in Unicode form for one. */
    private static String key(Path path) {
        return Normalizer.normalize(path.toString(), Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
    }
}
