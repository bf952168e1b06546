package dev.millrace.graph;

import dev.millrace.message.HaveContextMessage;
import dev.millrace.message.NeedContextMessage;
import dev.millrace.query.Context;
import dev.millrace.query.ContextQuery;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** The contexts that one element knows. Thread-safe. */
final class Contexts {
    private final Map<String, Context> byType = new ConcurrentHashMap<>();

    Optional<Context> get(String type) {
        return Optional.ofNullable(byType.get(type));
    }

    List<Context> all() {
        return List.copyOf(byType.values());
    }

    /** False if a persistent one is in the way. */
    boolean put(Context context) {
        return context.equals(byType.merge(
                context.type(), context, (old, given) -> old.isPersistent() && !given.isPersistent() ? old : given));
    }

    void dropTransient() {
        byType.values().removeIf(context -> !context.isPersistent());
    }

    /** The five steps: its own, downstream, upstream, the bins and the application, and a new one. */
    static Context find(Element element, String type, Supplier<Context> maker) {
        ContextQuery query = new ContextQuery(type);
        element.context(type)
                .or(() -> Routing.askPeers(element.srcPads(), query))
                .or(() -> Routing.askPeers(element.sinkPads(), query))
                .filter(_ -> element.context(type).isEmpty())
                .ifPresent(element::setContext);
        if (element.context(type).isEmpty()) {
            // One at a time in a pipeline, so that two branches cannot each make their own.
            synchronized (element.root().contexts) {
                element.post(new NeedContextMessage(element, type));
                if (element.context(type).isEmpty()) {
                    Context made = maker.get();
                    element.setContext(made);
                    element.post(new HaveContextMessage(element, made));
                }
            }
        }
        return element.context(type).orElseThrow();
    }
}
