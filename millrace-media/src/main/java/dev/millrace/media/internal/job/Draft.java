package dev.millrace.media.internal.job;

import dev.millrace.graph.PipelineException;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;

/** A hidden file beside an output, which takes the output's name when it is complete and is deleted otherwise. */
final class Draft implements AutoCloseable {
    private final Path name;
    private final Path target;
    private final Path path;
    private final boolean overwrite;

    /** Fails at once if the output cannot or may not be written. */
    Draft(Path output, boolean overwrite, Optional<Path> input) {
        this.name = output;
        this.overwrite = overwrite;
        try {
            boolean exists = Files.exists(output);
            if (exists && input.filter(Files::exists).isPresent() && Files.isSameFile(output, input.get())) {
                throw new PipelineException("\"" + output + "\" is also the input; give the output another name");
            } else if (exists && !Files.isRegularFile(output)) {
                throw new PipelineException("\"" + output + "\" is not a regular file; name a file to write");
            } else if (!overwrite && Files.exists(output, LinkOption.NOFOLLOW_LINKS)) {
                throw new FileAlreadyExistsException(output.toString());
            }
            target = exists ? output.toRealPath() : output.toAbsolutePath();
            path = Files.createFile(
                    target.resolveSibling(".millrace-" + ProcessHandle.current().pid() + "-"
                            + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".part"));
        } catch (IOException e) {
            throw failure(e);
        }
    }

    Path path() {
        return path;
    }

    /** A failure of the pipeline that writes the draft, told with the name that the user knows. */
    PipelineException renamed(PipelineException failure) {
        return new PipelineException(
                String.valueOf(failure.getMessage()).replace(path.toString(), name.toString()), failure.getCause());
    }

    void commit() {
        try {
            if (!overwrite) {
                Files.move(path, target);
                return;
            }
            if (Files.exists(target) && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
                Files.setPosixFilePermissions(path, Files.getPosixFilePermissions(target));
            }
            Files.move(path, target, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    PipelineException failure(IOException cause) {
        return switch (cause) {
            case FileAlreadyExistsException _ ->
                new PipelineException(
                        "\"" + name + "\" already exists; choose another name, or allow overwriting (--overwrite)",
                        cause);
            case java.nio.file.NoSuchFileException _ ->
                new PipelineException("cannot write \"" + name + "\": its folder does not exist", cause);
            default -> PipelineException.failedTo("write \"" + name + "\"", cause);
        };
    }

    @Override
    public void close() {
        try {
            Files.deleteIfExists(path);
        } catch (IOException e) {
            throw failure(e);
        }
    }
}
