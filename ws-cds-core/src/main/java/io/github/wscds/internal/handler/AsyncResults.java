package io.github.wscds.internal.handler;

import java.util.Optional;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.FlowAdapters;
import org.reactivestreams.Publisher;
import org.springframework.core.ReactiveAdapter;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.util.ClassUtils;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Recognizes the results that are not there yet. */
public final class AsyncResults {

    private static final boolean REACTIVE_STREAMS =
            ClassUtils.isPresent("org.reactivestreams.Publisher", AsyncResults.class.getClassLoader());

    private static final boolean REACTOR =
            ClassUtils.isPresent("reactor.core.publisher.Flux", AsyncResults.class.getClassLoader());

    private AsyncResults() {}

    /** Returns the source of a streaming result, or null if it is none. The caller has to look for a future first. */
    public static @Nullable Source source(@Nullable Object result) {
        if (result instanceof Flow.Publisher<?> publisher) {
            return new Source(publisher, false);
        }
        return REACTIVE_STREAMS && result != null ? Reactive.source(result) : null;
    }

    /**
     * A publisher.
     *
     * @param single whether its one item is the result, and not progress
     */
    public record Source(Flow.Publisher<?> publisher, boolean single) {}

    private static final class Reactive {

        /** Every result is looked up here, and the registry would search its adapters each time. */
        private static final ClassValue<Optional<ReactiveAdapter>> ADAPTERS = new ClassValue<>() {
            @Override
            protected Optional<ReactiveAdapter> computeValue(Class<?> type) {
                return Optional.ofNullable(
                        ReactiveAdapterRegistry.getSharedInstance().getAdapter(type));
            }
        };

        static @Nullable Source source(Object result) {
            ReactiveAdapter adapter = ADAPTERS.get(result.getClass()).orElse(null);
            Publisher<?> publisher =
                    result instanceof Publisher<?> own ? own : adapter == null ? null : adapter.toPublisher(result);
            return publisher == null
                    ? null
                    : new Source(
                            FlowAdapters.toFlowPublisher(REACTOR ? Reactor.capturing(publisher) : publisher),
                            adapter != null && !adapter.isMultiValue());
        }
    }

    private static final class Reactor {

        /** With context propagation, Reactor carries what the subscribing thread holds only if it is asked to. */
        static Publisher<?> capturing(Publisher<?> publisher) {
            if (publisher instanceof Mono<?> mono) {
                return mono.contextCapture();
            }
            return publisher instanceof Flux<?> flux ? flux.contextCapture() : publisher;
        }
    }
}
