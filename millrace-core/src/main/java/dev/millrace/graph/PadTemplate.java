package dev.millrace.graph;

import dev.millrace.caps.Caps;

/** A sort of pad that an element has or can have, with every caps that it could ever handle. Immutable. */
public final class PadTemplate {
    private final String name;
    private final boolean source;
    private final Presence presence;
    private final Caps caps;

    /** When pads of a template exist. */
    public enum Presence {
        /** The element has the pad from its construction on. */
        ALWAYS,
        /** The element adds them as it finds streams. */
        SOMETIMES,
        /** They are made by {@link Element#requestPad}. */
        REQUEST
    }

    private PadTemplate(String name, boolean source, Presence presence, Caps caps) {
        this.name = name;
        this.source = source;
        this.presence = presence;
        this.caps = caps;
    }

    /** An output that is always there. */
    public static PadTemplate src(String name, Caps caps) {
        return new PadTemplate(name, true, Presence.ALWAYS, caps);
    }

    /** An input that is always there. */
    public static PadTemplate sink(String name, Caps caps) {
        return new PadTemplate(name, false, Presence.ALWAYS, caps);
    }

    /** The same template with another presence; its name may then end in {@code %u} or {@code %d} for a number. */
    public PadTemplate withPresence(Presence presence) {
        return new PadTemplate(name, source, presence, caps);
    }

    /** The pad's name, or a pattern such as {@code src_%u}. */
    public String name() {
        return name;
    }

    /** Whether its pads are outputs. */
    public boolean isSource() {
        return source;
    }

    /** When its pads exist. */
    public Presence presence() {
        return presence;
    }

    /** All that its pads could handle. */
    public Caps caps() {
        return caps;
    }

    /** The name of the pad with this number. */
    public String padName(int number) {
        return name.indexOf('%') < 0 ? name : name.substring(0, name.indexOf('%')) + number;
    }

    boolean matches(String padName) {
        int percent = name.indexOf('%');
        return padName.equals(name)
                || (percent >= 0
                        && padName.length() > percent
                        && padName.regionMatches(0, name, 0, percent)
                        && (presence == Presence.SOMETIMES
                                || padName.chars().skip(percent).allMatch(Character::isDigit)));
    }

    @Override
    public String toString() {
        return name;
    }
}
