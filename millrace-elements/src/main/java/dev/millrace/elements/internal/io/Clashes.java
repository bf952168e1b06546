package dev.millrace.elements.internal.io;

import dev.millrace.graph.Bin;
import dev.millrace.graph.Element;
import dev.millrace.query.Location;
import dev.millrace.query.UriQuery;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Keeps a sink from writing a file that its own pipeline has another use for. */
final class Clashes {
    private Clashes() {}

    /** Refuses a file that another element of the pipeline reads or writes, under whatever name. */
    static void check(Element writer, Path file) throws IOException {
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            return;
        }
        for (Element other : writer.pipeline().map(Bin::descendants).orElse(List.of())) {
            if (other instanceof MultiFileSrc series ? series.reads(file) : reads(other, file)) {
                throw new IOException("it is also the input of " + other + "; write to another file");
            } else if (other instanceof FileSink sink && !other.equals(writer) && sink.writes(file)) {
                throw new IOException("it is also the output of " + other + "; give each sink a file of its own");
            }
        }
    }

    private static boolean reads(Element element, Path file) {
        return !(element instanceof Bin)
                && element.sinkPads().isEmpty()
                && element.query(new UriQuery())
                        .map(Location::uri)
                        .filter(uri -> "file".equals(uri.getScheme()) && uri.getPath() != null)
                        .filter(uri -> Files.exists(file) && isSame(Path.of(uri), file))
                        .isPresent();
    }

    static boolean isSame(Path first, Path second) {
        try {
            return Files.isSameFile(first.toAbsolutePath(), second.toAbsolutePath());
        } catch (IOException e) {
            return false;
        }
    }
}
