package io.github.wscds.internal.handler;

import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.FlowAdapters;
import org.reactivestreams.Publisher;
import org.springframework.core.ReactiveAdapter;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.util.ClassUtils;

/** Recognizes the results that are not there yet. */
public final class AsyncResults {

    private static final boolean REACTIVE_STREAMS =
            ClassUtils.isPresent("org.reactivestreams.Publisher", AsyncResults.class.getClassLoader());

    private AsyncResults() {}

    /** Returns the source of a streaming result, or null if it is none. A future is not a stream. */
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

        static @Nullable Source source(Object result) {
            if (!(result instanceof Publisher<?> publisher)) {
                return null;
            }
            ReactiveAdapter adapter =
                    ReactiveAdapterRegistry.getSharedInstance().getAdapter(result.getClass());
            return new Source(FlowAdapters.toFlowPublisher(publisher), adapter != null && !adapter.isMultiValue());
        }
    }
}
