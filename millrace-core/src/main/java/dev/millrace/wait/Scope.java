package dev.millrace.wait;

/** Something that lasts until it is closed, such as a listener's registration. Closing twice is harmless. */
@FunctionalInterface
public interface Scope extends AutoCloseable {
    @Override
    void close();
}
