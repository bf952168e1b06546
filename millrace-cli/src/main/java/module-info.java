import org.jspecify.annotations.NullMarked;

/** The {@code millrace} command. */
@NullMarked
module dev.millrace.cli {
    requires dev.millrace.core;
    requires dev.millrace.media;
    requires info.picocli;

    opens dev.millrace.cli.media to
            info.picocli;
    opens dev.millrace.cli.play to
            info.picocli;
}
