import org.jspecify.annotations.NullMarked;

/** The {@code millrace} command. */
@NullMarked
module dev.millrace.cli {
    requires dev.millrace.core;
    requires info.picocli;
}
