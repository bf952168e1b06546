import org.jspecify.annotations.NullMarked;

/** Network sources and sinks, RTP, and a clock that several machines share. */
@NullMarked
module dev.millrace.net {
    requires transitive dev.millrace.core;
}
