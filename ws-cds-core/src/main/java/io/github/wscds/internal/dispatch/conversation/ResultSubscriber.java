package io.github.wscds.internal.dispatch.conversation;

import static java.util.Objects.requireNonNull;

import io.github.wscds.internal.delivery.SendQueue;
import io.github.wscds.internal.handler.Returns;
import java.util.concurrent.Flow;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Sends a publisher's items as progress, and asks for each only when the connection's queue has room for it. */
final class ResultSubscriber implements Flow.Subscriber<Object> {

    private final Call call;
    private final Calls calls;
    private final boolean single;
    private final Returns returns;
    private final BiConsumer<@Nullable Object, @Nullable Throwable> finish;
    private Flow.@Nullable Subscription subscription;
    private @Nullable Object value;

    ResultSubscriber(
            Call call,
            Calls calls,
            boolean single,
            Returns returns,
            BiConsumer<@Nullable Object, @Nullable Throwable> finish) {
        this.call = call;
        this.calls = calls;
        this.single = single;
        this.returns = returns;
        this.finish = finish;
    }

    @Override
    public void onSubscribe(Flow.Subscription started) {
        subscription = started;
        call.onCancel(started::cancel);
        requestNext();
    }

    @Override
    public void onNext(Object item) {
        try {
            if (single) {
                value = item;
            } else {
                call.progress(Responses.openItem(item, returns));
                requestNext();
            }
        } catch (RuntimeException ex) {
            requireNonNull(subscription).cancel();
            onError(ex);
        }
    }

    private void requestNext() {
        Flow.Subscription current = requireNonNull(subscription);
        SendQueue queue = calls.connection().queue();
        if (call.isCancelled()) {
            current.cancel();
        } else if (queue.hasRoom()) {
            current.request(1);
        } else {
            queue.whenRoom(() -> calls.runAside(this::requestNext));
        }
    }

    @Override
    public void onError(Throwable failure) {
        calls.runHere(() -> finish.accept(null, failure));
    }

    @Override
    public void onComplete() {
        calls.runHere(() -> finish.accept(value, null));
    }
}
