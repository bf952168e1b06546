package dev.millrace.registry;

import dev.millrace.caps.Caps;
import dev.millrace.graph.Element;
import dev.millrace.graph.PadTemplate;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes the elements of one type, and says what they are for. Immutable. */
public final class ElementFactory {
    /** Never chosen automatically. */
    public static final int RANK_NONE = 0;

    /** A last resort. */
    public static final int RANK_MARGINAL = 64;
    /** Chosen where no primary one suits. */
    public static final int RANK_SECONDARY = 128;
    /** The usual choice. */
    public static final int RANK_PRIMARY = 256;

    private final String name;
    private final String kind;
    private final String description;
    private final Supplier<? extends Element> maker;
    private final int rank;
    private final List<String> convertedFields;
    private final List<String> uriSchemes;
    private volatile @Nullable List<PadTemplate> templates;

    private ElementFactory(
            String name,
            String kind,
            String description,
            Supplier<? extends Element> maker,
            int rank,
            List<String> convertedFields,
            List<String> uriSchemes) {
        this.name = name;
        this.kind = kind;
        this.description = description;
        this.maker = maker;
        this.rank = rank;
        this.convertedFields = convertedFields;
        this.uriSchemes = uriSchemes;
    }

    /**
     * {@code kind} is GStreamer's classification, such as {@code Codec/Decoder/Video}. {@code maker} is also called
     * just to read pads and properties, so constructors must be cheap and open nothing.
     */
    public static ElementFactory of(String name, String kind, String description, Supplier<? extends Element> maker) {
        return new ElementFactory(name, kind, description, maker, RANK_NONE, List.of(), List.of());
    }

    /** Among factories that suit a stream, the one with the highest rank is chosen. */
    public ElementFactory withRank(int rank) {
        return new ElementFactory(name, kind, description, maker, rank, convertedFields, uriSchemes);
    }

    /** The caps fields that the element can change, so that negotiation errors can suggest it. */
    public ElementFactory withConvertedFields(String... fields) {
        return new ElementFactory(name, kind, description, maker, rank, List.of(fields), uriSchemes);
    }

    /** The schemes of the addresses that this source reads, given in its {@code uri} or {@code location} property. */
    public ElementFactory withUriSchemes(String... schemes) {
        return new ElementFactory(name, kind, description, maker, rank, convertedFields, List.of(schemes));
    }

    /** The name in launch lines. */
    public String name() {
        return name;
    }

    /** The classification, such as {@code Codec/Decoder/Video}. */
    public String kind() {
        return kind;
    }

    /** Whether one of the words of its kind is this one, such as {@code Decoder}. */
    public boolean isKind(String word) {
        return List.of(kind.split("/")).contains(word);
    }

    /** What its elements do, in a line. */
    public String description() {
        return description;
    }

    /** See {@link #withRank}; {@link #RANK_NONE} at first. */
    public int rank() {
        return rank;
    }

    /** See {@link #withConvertedFields}; unmodifiable. */
    public List<String> convertedFields() {
        return convertedFields;
    }

    /** See {@link #withUriSchemes}; unmodifiable. */
    public List<String> uriSchemes() {
        return uriSchemes;
    }

    /** A new element in the NULL state. */
    public Element create() {
        Element element = maker.get();
        element.setTypeName(name);
        return element;
    }

    /** The sorts of pad that its elements have or can have. */
    public List<PadTemplate> padTemplates() {
        List<PadTemplate> known = templates;
        if (known == null) {
            known = create().padTemplates();
            templates = known;
        }
        return known;
    }

    /** Whether some input could take some of these caps. */
    public boolean canTake(Caps caps) {
        return padTemplates().stream()
                .anyMatch(template -> !template.isSource() && template.caps().canIntersect(caps));
    }

    /** Whether some output could make some of these caps. */
    public boolean canMake(Caps caps) {
        return padTemplates().stream()
                .anyMatch(template -> template.isSource() && template.caps().canIntersect(caps));
    }

    @Override
    public String toString() {
        return name;
    }
}
