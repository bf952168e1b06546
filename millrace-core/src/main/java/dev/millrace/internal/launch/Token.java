package dev.millrace.internal.launch;

/** A piece of a launch line, and where it starts. */
record Token(Kind kind, int index, String name, Object value) {
    enum Kind {
        /** {@code name} is the factory. */
        ELEMENT,
        /** {@code value} is the address. */
        URI,
        /** {@code value} is text, or a bound parameter. */
        PROPERTY,
        /** {@code name} is the element, or empty for its neighbour, and {@code value} the pads, with commas, or empty for any. */
        REFERENCE,
        /** {@code name} is {@code !} for one link, or {@code :} for all that fit. */
        LINK,
        CAPS,
        /** {@code name} is the type of bin. */
        OPEN,
        CLOSE
    }
}
