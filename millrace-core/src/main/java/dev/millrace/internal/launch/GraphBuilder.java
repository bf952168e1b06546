package dev.millrace.internal.launch;

import dev.millrace.graph.Bin;
import dev.millrace.graph.Element;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.registry.Registry;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Builds the elements and links that a launch line describes. One instance reads one line. */
public final class GraphBuilder {
    private static final int MAX_DEPTH = 64;
    private static final int MAX_ELEMENTS = 500;
    private static final int MAX_LINKS = 1000;

    private final LaunchText source;
    private final Registry registry;
    private final List<Token> tokens;
    private final List<Link> links = new ArrayList<>();
    private final List<Runnable> childProperties = new ArrayList<>();
    private final Map<String, Integer> counts = new HashMap<>();
    private final Set<String> chosenNames = new HashSet<>();
    private final Set<Element> groups = new HashSet<>();
    private int next;
    private int elements;
    private int linkCount;

    /** One end of a link: an element, or the name of one that may come later. */
    private record End(@Nullable Element element, Token token, List<String> pads) {}

    private record Link(End from, End to, Token token) {}

    public GraphBuilder(LaunchText source, Registry registry, List<Object> parameters) {
        this.source = source;
        this.registry = registry;
        this.tokens = new Lexer(source, parameters).tokens();
    }

    public void buildInto(Bin root) {
        if (tokens.isEmpty()) {
            throw new IllegalArgumentException("the pipeline is empty; try: videotestsrc num-buffers=30 ! fakesink");
        }
        for (Token token : tokens) {
            if (token.kind() == Token.Kind.PROPERTY && token.name().equals("name")) {
                chosenNames.add(token.value().toString());
            }
        }
        chains(root, 0);
        if (next < tokens.size()) {
            throw source.error(tokens.get(next).index(), "this ')' closes nothing");
        }
        for (Link link : links) {
            Element from = inner(resolve(root, link.from), true);
            Element to = inner(resolve(root, link.to), false);
            try {
                if (link.token.name().equals(":") && link.from.pads.isEmpty() && link.to.pads.isEmpty()) {
                    Links.linkAll(from, to);
                } else {
                    Links.link(from, link.from.pads, to, link.to.pads);
                }
            } catch (PipelineException | IllegalArgumentException e) {
                throw new PipelineException(source.pointAt(link.token.index(), String.valueOf(e.getMessage())), e);
            }
        }
        childProperties.forEach(Runnable::run);
    }

    private void chains(Bin bin, int depth) {
        while (next < tokens.size() && !at(Token.Kind.CLOSE)) {
            End from = end(bin, depth, null);
            if (from.element == null && !at(Token.Kind.LINK)) {
                throw source.error(from.token.index(), "this reference is linked to nothing; follow it with '!'");
            }
            while (true) {
                if (from.element != null
                        && at(Token.Kind.REFERENCE)
                        && tokens.get(next).name().isEmpty()) {
                    from = new End(from.element, from.token, pads(tokens.get(next++)));
                }
                if (!at(Token.Kind.LINK)) {
                    break;
                }
                Token link = tokens.get(next++);
                End to = end(bin, depth, link);
                links.add(new Link(from, to, link));
                linkCount += Math.max(1, Math.max(from.pads.size(), to.pads.size()));
                if (linkCount > MAX_LINKS) {
                    throw source.error(link.index(), "a launch line may have at most " + MAX_LINKS + " links");
                }
                from = new End(to.element, to.token, List.of());
            }
        }
    }

    private End end(Bin bin, int depth, @Nullable Token link) {
        if (next == tokens.size()) {
            throw source.error(source.text().length(), "expected an element after '!'");
        }
        Token token = tokens.get(next++);
        return switch (token.kind()) {
            case REFERENCE -> {
                if (token.name().isEmpty() && (link == null || at(Token.Kind.REFERENCE))) {
                    throw source.error(
                            token.index(), "a pad with no element's name goes between its element and a '!'");
                }
                yield new End(token.name().isEmpty() ? end(bin, depth, link).element : null, token, pads(token));
            }
            case ELEMENT -> add(bin, token, () -> registry.create(token.name()));
            case URI ->
                add(bin, token, () -> {
                    URI address = URI.create(token.value().toString().replace(" ", "%20"));
                    return link == null ? registry.createSource(address) : fileSink(address);
                });
            case CAPS -> {
                if (link == null) {
                    throw source.error(token.index(), "caps go between two elements, each side joined by '!'");
                }
                yield add(bin, token, () -> {
                    Element filter = registry.create("capsfilter");
                    filter.set("caps", token.value());
                    return filter;
                });
            }
            case OPEN -> group(bin, depth, token);
            case PROPERTY ->
                throw source.error(token.index(), "the property \"" + token.name() + "\" must follow an element");
            case LINK, CLOSE -> throw source.error(token.index(), "expected an element here");
        };
    }

    private static List<String> pads(Token reference) {
        return reference.value().equals("")
                ? List.of()
                : List.of(reference.value().toString().split(",", -1));
    }

    private Element fileSink(URI address) {
        if (!"file".equalsIgnoreCase(address.getScheme())) {
            throw new IllegalArgumentException(
                    "only a file: address can stand for a sink; name the element that sends there");
        }
        Element sink = registry.create("filesink");
        sink.set("location", Objects.requireNonNullElse(address.getPath(), address.getSchemeSpecificPart()));
        return sink;
    }

    private End group(Bin parent, int depth, Token token) {
        if (depth >= MAX_DEPTH) {
            throw source.error(token.index(), "bins are nested deeper than the limit of " + MAX_DEPTH);
        }
        End end = add(
                parent,
                token,
                () -> List.of("bin", "pipeline").contains(token.name()) ? new Bin() : registry.create(token.name()));
        if (!(end.element instanceof Bin bin)) {
            throw source.error(token.index(), token.name() + " is not a bin");
        }
        groups.add(bin);
        chains(bin, depth + 1);
        if (!at(Token.Kind.CLOSE) || bin.children().isEmpty()) {
            throw source.error(
                    token.index(),
                    at(Token.Kind.CLOSE)
                            ? "this bin is empty"
                            : "this '(' is never closed; put a space before the ')'");
        }
        next++;
        return end;
    }

    private End add(Bin bin, Token token, Supplier<Element> maker) {
        if (++elements > MAX_ELEMENTS) {
            throw source.error(token.index(), "a launch line may have at most " + MAX_ELEMENTS + " elements");
        }
        Element element = checked(token, maker);
        element.setName(freeName(element.typeName()));
        Token naming = token;
        while (at(Token.Kind.PROPERTY)) {
            Token property = tokens.get(next++);
            if (property.name().equals("name")) {
                naming = property;
                apply(property, () -> element.setName(property.value().toString()));
            } else if (property.name().contains("::")) {
                childProperties.add(
                        () -> apply(property, () -> setOnChild(element, property.name(), property.value())));
            } else {
                apply(property, () -> element.set(property.name(), property.value()));
            }
        }
        return new End(checked(naming, () -> bin.add(element)), token, List.of());
    }

    private String freeName(String type) {
        String stem = Character.isDigit(type.charAt(type.length() - 1)) ? type + "-" : type;
        String name;
        do {
            name = stem + (counts.merge(stem, 1, Integer::sum) - 1);
        } while (chosenNames.contains(name));
        return name;
    }

    private static void setOnChild(Element element, String path, Object value) {
        int separator = path.indexOf("::");
        if (separator < 0) {
            element.set(path, value);
            return;
        }
        String child = path.substring(0, separator);
        String rest = path.substring(separator + 2);
        Pad pad = element.findPad(child).orElse(null);
        if (pad != null) {
            pad.set(rest, value);
        } else if (element instanceof Bin bin && bin.findElement(child).isPresent()) {
            setOnChild(bin.element(child), rest, value);
        } else if (element.padTemplates().stream()
                .anyMatch(t -> t.name().contains("%")
                        && child.startsWith(t.name().substring(0, t.name().indexOf('%'))))) {
            // The pad comes with a delayed link.
            element.addPadListener(added -> {
                if (added.name().equals(child)) {
                    added.set(rest, value);
                }
            });
        } else {
            throw new IllegalArgumentException(element + " has no pad or child \"" + child + "\"");
        }
    }

    private Element resolve(Bin root, End end) {
        return end.element != null ? end.element : checked(end.token, () -> root.element(end.token.name()));
    }

    /** A link to a bracketed group goes to its first element with a free input, or from its last with a free output. */
    private Element inner(Element element, boolean output) {
        if (!groups.contains(element)) {
            return element;
        }
        List<Element> children = output ? ((Bin) element).children().reversed() : ((Bin) element).children();
        return inner(
                children.stream()
                        .filter(child -> groups.contains(child)
                                || (child.padTemplates().stream().anyMatch(t -> t.isSource() == output)
                                        && !isLinkedWithin(child, output, children)))
                        .findFirst()
                        .orElse(children.getFirst()),
                output);
    }

    private boolean isLinkedWithin(Element child, boolean output, List<Element> siblings) {
        return links.stream()
                .anyMatch(link -> child.equals((output ? link.from : link.to).element)
                        && siblings.stream().anyMatch(other -> other.equals((output ? link.to : link.from).element)));
    }

    private boolean at(Token.Kind kind) {
        return next < tokens.size() && tokens.get(next).kind() == kind;
    }

    private void apply(Token token, Runnable action) {
        checked(token, () -> {
            action.run();
            return true;
        });
    }

    private <T> T checked(Token token, Supplier<T> action) {
        try {
            return action.get();
        } catch (IllegalArgumentException | PipelineException e) {
            throw source.error(token.index(), String.valueOf(e.getMessage()));
        }
    }
}
