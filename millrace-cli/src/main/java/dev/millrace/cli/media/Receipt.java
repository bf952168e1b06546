package dev.millrace.cli.media;

import dev.millrace.graph.PipelineException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.UserDefinedFileAttributeView;
import java.util.zip.CRC32;

/**
 * What an output was made from, kept in an extended attribute of the output, so that another input's output of the same
 * name is not taken for finished. It depends on the input's content, not its place, as libraries get moved.
 *
 * @param text the input's size, a checksum of its start, and the settings
 */
record Receipt(String text) {
    private static final String ATTRIBUTE = "millrace.made-from";

    static Receipt of(Path input, String settings) {
        try (InputStream bytes = Files.newInputStream(input)) {
            CRC32 checksum = new CRC32();
            checksum.update(bytes.readNBytes(64 << 10));
            return new Receipt(Files.size(input) + " " + checksum.getValue() + " " + settings);
        } catch (IOException e) {
            throw PipelineException.failedTo("read \"" + input + "\"", e);
        }
    }

    /** An output with no receipt is taken on trust: outputs get their names only when they are complete. */
    boolean contradicts(Path output) {
        UserDefinedFileAttributeView view = Files.getFileAttributeView(output, UserDefinedFileAttributeView.class);
        try {
            if (view == null) {
                return false;
            }
            ByteBuffer stored = ByteBuffer.allocate(view.size(ATTRIBUTE));
            view.read(ATTRIBUTE, stored);
            return !stored.flip().equals(StandardCharsets.UTF_8.encode(text));
        } catch (IOException none) {
            return false;
        }
    }

    void attachTo(Path output) {
        UserDefinedFileAttributeView view = Files.getFileAttributeView(output, UserDefinedFileAttributeView.class);
        try {
            if (view != null) {
                view.write(ATTRIBUTE, StandardCharsets.UTF_8.encode(text));
            }
        } catch (IOException e) {
            System.getLogger("dev.millrace").log(System.Logger.Level.DEBUG, "no extended attributes on " + output, e);
        }
    }
}
