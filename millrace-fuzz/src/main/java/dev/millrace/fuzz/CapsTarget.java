package dev.millrace.fuzz;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Fraction;
import dev.millrace.caps.Structure;
import dev.millrace.caps.ValueArray;
import dev.millrace.caps.ValueList;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;

/** Caps text: one caps, or two with {@code |} between. What parses prints, parses back, and bears every operation. */
final class CapsTarget implements Target {
    @Override
    public List<byte[]> seeds() {
        return Target.texts(
                "ANY|EMPTY",
                "video/x-raw(memory:GLMemory),format={I420,RGB},width=[16,4096,2]|video/x-raw(ANY),width=[1,99];b",
                "a,r=[0/1,max],d=[0.5,1e9],l=(gint64)[min,max]|a,r={30000/1001,[1/2,5/1]},d=2.0,l=(gint64)[0,9,3]",
                "a,s=\"x\\ \\\"y\\303\\251\",b=(buffer)00ff,m=(bitmask)0x3,f=(flagset)1:f,t=true|a,f=2:2,t=(bool)no",
                "a,u=(uint)4,w=(guint64)max,f=(float)0.1,n=(double)nan,i=(double)-inf,o=010,x=-0x1f",
                "a,m=<<1.0,0.0>,<0.0,[0.0,1.0]>>,e={},z=<>|a,m=<<1.0,0.0>,{<0.0,1.0>}>",
                "a,c=(caps)[b,x={1,2};c],s=(structure)[t,y=[1,5];],q=(caps)\"b\\,x\\=1\"|a,c=(caps)[ANY]",
                "a,x=[1,10],y=[1,10];a,x=[5,20],y={1,3}|a,x=3,y=3;a,x=[7,8]");
    }

    @Override
    public void accept(byte[] input) {
        String[] texts = new String(input, StandardCharsets.UTF_8).split("\\|", 2);
        Checks.unlessRefused(() -> Structure.parse(texts[0]))
                .filter(structure -> !isAmbiguous(structure))
                .ifPresent(structure -> Checks.require(
                        Structure.parse(structure.toString()).equals(structure),
                        structure + " parses back differently"));
        Checks.unlessRefused(() -> Structure.parseValue(texts[0])).ifPresent(Structure::formatValue);
        Checks.unlessRefused(() -> Caps.parse(texts[0])).ifPresent(first -> {
            requireRoundTrip(first);
            operate(
                    first,
                    Checks.unlessRefused(() -> Caps.parse(texts[texts.length - 1]))
                            .orElse(first));
        });
    }

    private static void operate(Caps a, Caps b) {
        Checks.require(a.isSubsetOf(a), a + " is no subset of itself");
        Checks.require(a.canIntersect(b) != a.intersect(b).isEmpty(), "canIntersect disagrees with intersect");
        Checks.require(a.isEquivalentTo(b) == b.isEquivalentTo(a), "equivalence depends on the order");
        Stream.of(
                        a.intersect(b),
                        a.intersectFirst(b),
                        a.subtract(b),
                        a.merge(b),
                        a.append(b).simplify(),
                        a.fixate())
                .forEach(CapsTarget::requireRoundTrip);
        for (Structure structure : a.structures()) {
            for (String field : structure.fields().keySet()) {
                Stream.of(640, 640L, 0.5, new Fraction(30, 1), "I420")
                        .forEach(target -> Checks.require(
                                structure.fixateNearest(field, target).has(field), "fixing a field lost it"));
            }
        }
        try {
            Checks.require(a.normalize().size() >= a.size(), "normalizing lost a structure");
        } catch (IllegalStateException e) {
            Checks.require(String.valueOf(e.getMessage()).contains("combinations"), e.toString());
        }
    }

    /** What GStreamer's form cannot write: a list of several types, and a lone structure that is named like a keyword. */
    private static boolean isAmbiguous(Object value) {
        return switch (value) {
            case Caps caps ->
                (caps.size() == 1
                                && List.of("ANY", "EMPTY", "NONE")
                                        .contains(caps.structure(0).toString()))
                        || caps.structures().stream().anyMatch(CapsTarget::isAmbiguous);
            case Structure structure -> structure.fields().values().stream().anyMatch(CapsTarget::isAmbiguous);
            case ValueList list -> areMixed(list.values());
            case ValueArray array -> areMixed(array.values());
            default -> false;
        };
    }

    private static boolean areMixed(List<Object> items) {
        return items.stream().anyMatch(CapsTarget::isAmbiguous)
                || items.stream()
                                .map(item -> Structure.of("a")
                                        .with("v", item)
                                        .toString()
                                        .split("\\)", 2)[0])
                                .distinct()
                                .count()
                        > 1;
    }

    private static void requireRoundTrip(Caps caps) {
        String text = caps.toString();
        // A result may have more alternatives than the parser takes.
        if (text.length() > 16_384 || isAmbiguous(caps)) {
            return;
        }
        Caps back = Caps.parse(text);
        Checks.require(back.equals(caps) && back.hashCode() == caps.hashCode(), text + " parses back as " + back);
    }
}
