import org.jspecify.annotations.NullMarked;

/** Tools for testing elements. */
@NullMarked
module dev.millrace.testkit {
    requires transitive dev.millrace.core;
    requires transitive org.junit.jupiter.api;

    exports dev.millrace.testkit;

    provides org.junit.jupiter.api.extension.Extension with
            dev.millrace.testkit.LeakCheck;
}
