package dev.millrace.ffmpeg.internal.encode;

import dev.millrace.node.Property;
import java.util.Locale;

/** A choice whose number in launch lines is not its place in its enum. */
interface Numbered extends Property.Choice {
    String name();

    @Override
    default String nick() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
