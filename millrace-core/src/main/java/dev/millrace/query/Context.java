package dev.millrace.query;

import dev.millrace.caps.Structure;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Something that elements share, such as a GL context or a login. Immutable, though its attachment need not be. */
public final class Context {
    private final String type;
    private final Structure structure;
    private final boolean persistent;
    private final @Nullable Object attachment;

    private Context(String type, Structure structure, boolean persistent, @Nullable Object attachment) {
        this.type = type;
        this.structure = structure;
        this.persistent = persistent;
        this.attachment = attachment;
    }

    /** A context that elements forget in the NULL state. */
    public static Context of(String type, Structure structure) {
        return new Context(type, structure, false, null);
    }

    /** What elements ask for it by. */
    public String type() {
        return type;
    }

    /** Its content. */
    public Structure structure() {
        return structure;
    }

    /** Whether it survives the NULL state. A context that does not never replaces one that does. */
    public boolean isPersistent() {
        return persistent;
    }

    /** The attached object, if it is of this class. */
    public <T> Optional<T> attachment(Class<T> type) {
        return Optional.ofNullable(attachment).filter(type::isInstance).map(type::cast);
    }

    /** The same context, surviving the NULL state or not. */
    public Context withPersistent(boolean persistent) {
        return new Context(type, structure, persistent, attachment);
    }

    /** Attaches an object that a structure cannot hold. The context does not own it. */
    public Context withAttachment(Object attachment) {
        return new Context(type, structure, persistent, attachment);
    }

    @Override
    public String toString() {
        return "Context[" + type + ", " + structure + "]";
    }
}
