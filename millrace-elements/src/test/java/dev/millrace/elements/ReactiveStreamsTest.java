package dev.millrace.elements;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.Millrace;
import dev.millrace.graph.Pipeline;
import dev.millrace.memory.Sample;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.reactivestreams.tck.TestEnvironment;
import org.reactivestreams.tck.flow.FlowPublisherVerification;
import org.reactivestreams.tck.flow.FlowSubscriberBlackboxVerification;

/** Runs the Reactive Streams TCK, which is written for TestNG, on appsink and appsrc. */
class ReactiveStreamsTest {
    private static final long PATIENCE_MILLIS = 30_000;
    private static final long SILENCE_MILLIS = 20;

    private final List<Pipeline> pipelines = new ArrayList<>();

    @TestFactory
    Stream<DynamicTest> appSinkIsAPublisher() {
        return rules(PublisherRules.class, PublisherRules::new, PublisherRules::setUp);
    }

    @TestFactory
    Stream<DynamicTest> appSrcIsASubscriber() {
        return rules(SubscriberRules.class, SubscriberRules::new, rules -> {
            rules.setUp();
            rules.startPublisherExecutorService();
        });
    }

    private interface SetUp<T> {
        void run(T rules) throws Exception;
    }

    /** Optional rules that do not hold are about several subscribers at once, which an appsink refuses. */
    private <T> Stream<DynamicTest> rules(Class<T> type, Supplier<T> maker, SetUp<T> setUp) {
        List<Method> rules = Stream.of(type.getMethods())
                .filter(method -> method.getName().matches("(required|stochastic|optional)_.*"))
                .filter(method -> !method.getName().startsWith("optional_spec111"))
                .sorted(Comparator.comparing(Method::getName))
                .toList();
        assertThat(rules).hasSizeGreaterThan(10);
        return rules.stream()
                .map(rule -> DynamicTest.dynamicTest(rule.getName(), () -> {
                    T verification = maker.get();
                    try {
                        setUp.run(verification);
                        rule.invoke(verification);
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    } finally {
                        if (verification instanceof SubscriberRules subscriber) {
                            subscriber.shutdownPublisherExecutorService();
                        }
                        closeAll();
                    }
                }));
    }

    private void closeAll() throws InterruptedException {
        pipelines.forEach(Pipeline::close);
        pipelines.clear();
        for (Thread thread : Thread.getAllStackTraces().keySet()) {
            if (thread.getName().equals("tck subscriber")) {
                thread.join();
            }
        }
    }

    private Pipeline playing(String line) {
        Pipeline pipeline = Millrace.parse(line);
        pipelines.add(pipeline);
        pipeline.play();
        return pipeline;
    }

    private static TestEnvironment environment() {
        return new TestEnvironment(PATIENCE_MILLIS, SILENCE_MILLIS, SILENCE_MILLIS) {
            // The TCK miscounts its time and looks for an expected error only once, so the rest of the wait is here.
            @Override
            @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
            public <T> T flopAndFail(String message) {
                Matcher expected =
                        Pattern.compile("Expected onError\\((.+)\\) within .*").matcher(message);
                if (!expected.matches()) {
                    return super.flopAndFail(message);
                }
                AtomicReference<Throwable> late = new AtomicReference<>();
                Rig.until(() -> {
                    late.set(dropAsyncError());
                    return late.get() != null;
                });
                assertThat(Stream.<Class<?>>iterate(late.get().getClass(), Objects::nonNull, Class::getSuperclass)
                                .map(Class::getName))
                        .contains(expected.group(1));
                return (T) late.get();
            }
        };
    }

    final class PublisherRules extends FlowPublisherVerification<Sample> {
        PublisherRules() {
            super(environment(), 1000);
        }

        @Override
        public Flow.Publisher<Sample> createFlowPublisher(long count) {
            return Rig.out(playing("fakesrc num-buffers=" + count + " ! appsink name=tck"), "tck");
        }

        @Override
        public Flow.Publisher<Sample> createFailedFlowPublisher() {
            return Rig.out(playing("fakesrc ! identity error-after=1 ! appsink name=tck"), "tck");
        }

        @Override
        public long maxElementsFromPublisher() {
            return Integer.MAX_VALUE;
        }
    }

    final class SubscriberRules extends FlowSubscriberBlackboxVerification<Integer> {
        SubscriberRules() {
            super(environment());
        }

        @Override
        public Flow.Subscriber<Integer> createFlowSubscriber() {
            return Rig.in(playing("appsrc name=in ! fakesink"), "in").subscriber(Rig::bytes);
        }

        @Override
        public Integer createElement(int element) {
            return element;
        }
    }
}
