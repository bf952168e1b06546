package dev.millrace.spark.internal;

import dev.millrace.media.Media;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;

/** The file systems of a Spark session, in a form that travels to the executors. */
public record HadoopFiles(SerializableConfiguration configuration) implements Serializable {

    public static HadoopFiles of(SparkSession session, Map<String, String> options) {
        Configuration configuration = session.sessionState().newHadoopConf();
        options.forEach(configuration::set);
        return new HadoopFiles(new SerializableConfiguration(configuration));
    }

    FileSystem systemOf(Path path) throws IOException {
        return path.getFileSystem(configuration.value());
    }

    /** The media in a file, which is read by seeking. */
    Media open(String file) throws IOException {
        Path path = new Path(file);
        FileSystem system = systemOf(path);
        long length = system.getFileStatus(path).getLen();
        return Media.of(file, () -> new HadoopChannel(system.open(path), length));
    }

    /** The files that a path, a folder or a glob stands for, without hidden ones such as {@code _SUCCESS}. */
    List<FileStatus> list(String pattern, boolean recursive) throws IOException {
        Path path = new Path(pattern);
        FileSystem system = systemOf(path);
        // A name such as "clip [1080p].mp4" is a file before it is a glob.
        FileStatus[] matches = system.exists(path)
                ? new FileStatus[] {system.getFileStatus(path)}
                : system.globStatus(path, HadoopFiles::isVisible);
        if (matches == null || matches.length == 0) {
            throw new java.io.FileNotFoundException("\"" + pattern + "\" does not exist");
        }
        List<FileStatus> files = new ArrayList<>();
        for (FileStatus match : matches) {
            collect(system, match, recursive ? Integer.MAX_VALUE : 1, files);
        }
        return files;
    }

    private static void collect(FileSystem system, FileStatus entry, int depth, List<FileStatus> files)
            throws IOException {
        if (!entry.isDirectory()) {
            files.add(entry);
        } else if (depth > 0) {
            for (FileStatus child : system.listStatus(entry.getPath(), HadoopFiles::isVisible)) {
                collect(system, child, depth - 1, files);
            }
        }
    }

    private static boolean isVisible(Path path) {
        return !path.getName().startsWith(".") && !path.getName().startsWith("_");
    }
}
