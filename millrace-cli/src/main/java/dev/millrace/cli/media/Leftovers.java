package dev.millrace.cli.media;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The hidden files and folders in which outputs grow, and which a process leaves behind when it is killed. */
final class Leftovers {
    private static final Pattern NAME = Pattern.compile("\\.millrace-(\\d{1,18})-\\p{XDigit}+\\.part");

    private Leftovers() {}

    /** A new name for one, beside its output. */
    static Path nameBeside(Path output) {
        return output.resolveSibling(".millrace-" + ProcessHandle.current().pid() + "-"
                + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".part");
    }

    /** Deletes those whose process is gone. */
    static void removeFrom(Path folder) {
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder, ".millrace-*.part")) {
            for (Path entry : entries) {
                Matcher name = NAME.matcher(String.valueOf(entry.getFileName()));
                if (name.matches()
                        && ProcessHandle.of(Long.parseLong(name.group(1))).isEmpty()) {
                    delete(entry);
                }
            }
        } catch (IOException e) {
            // Writing the output will say what is wrong with the folder.
            System.getLogger("dev.millrace").log(System.Logger.Level.DEBUG, "cannot tidy " + folder, e);
        }
    }

    /** Deletes a file, or a folder of files, if it is there. */
    static void delete(Path entry) throws IOException {
        if (Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)) {
            try (DirectoryStream<Path> files = Files.newDirectoryStream(entry)) {
                for (Path file : files) {
                    Files.delete(file);
                }
            }
        }
        Files.deleteIfExists(entry);
    }
}
