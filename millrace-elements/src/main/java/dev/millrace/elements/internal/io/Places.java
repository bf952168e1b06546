package dev.millrace.elements.internal.io;

import dev.millrace.graph.Element;
import dev.millrace.graph.PipelineException;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermission;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a location stands for, and whether it may be written. */
final class Places {
    private static final List<String> STANDARD = List.of("/dev/stdin", "/dev/stdout", "/dev/stderr");

    private Places() {}

    static Path path(String location) {
        if (location.isEmpty()) {
            throw new PipelineException("no file is named; set the location property");
        }
        try {
            return Path.of(location);
        } catch (InvalidPathException e) {
            throw new PipelineException(
                    "\"" + location + "\" is no valid file name here (" + e.getReason()
                            + "); names beyond ASCII need a UTF-8 locale",
                    e);
        }
    }

    static String quoted(Object location) {
        return "\"" + location + "\"";
    }

    static Path ofDescriptor(int number) {
        return Path.of(number < STANDARD.size() ? STANDARD.get(number) : "/dev/fd/" + number);
    }

    /** The number of the open descriptor that a path names, or -1. */
    static int descriptor(Path path) {
        String text = path.toString().replace('\\', '/');
        if (!text.startsWith("/dev/") && !text.startsWith("/proc/")) {
            return -1;
        }
        Matcher number = Pattern.compile("/(?:dev|proc/self)/fd/(\\d{1,9})").matcher(text);
        return number.matches() ? Integer.parseInt(number.group(1)) : STANDARD.indexOf(text);
    }

    static Input openInput(Path path, Element owner, PipeInput.Host host) throws IOException {
        if (descriptor(path) == 0) {
            InputStream standard = new FileInputStream(FileDescriptor.in);
            // A redirected file can seek, unless some of it has been read already.
            return Files.isRegularFile(path)
                            && Files.isReadable(path)
                            && standard.available() == Math.min(Files.size(path), Integer.MAX_VALUE)
                    ? new ChannelInput(path)
                    : new PipeInput(Endpoint.borrowing(standard), owner, host);
        } else if (Files.isDirectory(path)) {
            throw new IOException("it is a directory; name a file in it");
        } else if (Files.isRegularFile(path) || !Files.exists(path)) {
            return new ChannelInput(path);
        } else if (!Files.isReadable(path)) {
            throw new AccessDeniedException(path.toString());
        }
        return new PipeInput(Endpoint.opening(path, () -> Files.newInputStream(path)), owner, host);
    }

    /** Whether a place takes bytes only in order. The null device can seek, which lets a muxer write to it. */
    static boolean isPipe(Path path) {
        return descriptor(path) >= 0
                || (Files.exists(path)
                        && !Files.isRegularFile(path)
                        && !Files.isDirectory(path)
                        && !path.toString().equals("/dev/null"));
    }

    static Endpoint<OutputStream> openPipe(Path path) throws IOException {
        int number = descriptor(path);
        if (number == 1 || number == 2) {
            return Endpoint.borrowing(new FileOutputStream(number == 1 ? FileDescriptor.out : FileDescriptor.err));
        }
        // Linux would open the file behind a read-only descriptor for writing, be it one of the JVM's own.
        if (number >= 0
                && (!Files.exists(path)
                        || !Files.getPosixFilePermissions(Path.of("/dev/fd/" + number), LinkOption.NOFOLLOW_LINKS)
                                .contains(PosixFilePermission.OWNER_WRITE))) {
            throw new IOException("descriptor " + number + " is not open for writing");
        } else if (!Files.isWritable(path)) {
            throw new AccessDeniedException(path.toString());
        }
        return Endpoint.opening(path, () -> Files.newOutputStream(path, StandardOpenOption.APPEND));
    }

    /** Finds out whether a file can be written, leaving things as they were. */
    static void checkWritable(Path file) throws IOException {
        Path folder = file.toAbsolutePath().getParent();
        if (Files.isDirectory(file)) {
            throw new IOException("it is a directory; name a file in it");
        } else if (Files.exists(file)) {
            if (!Files.isWritable(file)) {
                throw new AccessDeniedException(file.toString());
            }
        } else if (folder != null && Files.notExists(folder)) {
            throw new IOException("no such directory " + quoted(folder) + "; make it first");
        } else if (!Files.isSymbolicLink(file)) {
            try {
                Files.delete(Files.createFile(file));
            } catch (FileAlreadyExistsException e) {
                checkWritable(file);
            }
        }
    }
}
