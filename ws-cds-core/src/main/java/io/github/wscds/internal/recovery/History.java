package io.github.wscds.internal.recovery;

import static java.util.Objects.requireNonNull;

import io.github.wscds.annotation.WsRecovery;
import io.github.wscds.internal.delivery.Command;
import io.github.wscds.internal.delivery.Delivery;
import io.github.wscds.internal.model.ModelSource;
import io.github.wscds.internal.model.ServiceModel;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.SmartInitializingSingleton;

/** The services that have recovery, and their journals. */
public final class History implements SmartInitializingSingleton {

    private final ModelSource models;
    private final boolean byDefault;
    private final HistoryStore store;
    private final Retention retention;
    private final Delivery delivery;
    private volatile Map<String, Journal> journals = Map.of();

    public History(ModelSource models, boolean byDefault, HistoryStore store, Retention retention, Delivery delivery) {
        this.models = models;
        this.byDefault = byDefault;
        this.store = store;
        this.retention = retention;
        this.delivery = delivery;
    }

    @Override
    public void afterSingletonsInstantiated() {
        Map<String, Journal> kept = new HashMap<>();
        for (ServiceModel service : models.finish().services().values()) {
            WsRecovery declared = service.annotation(WsRecovery.class);
            if (declared == null ? byDefault : declared.value()) {
                kept.put(service.path(), new Journal(service.path(), retention, delivery));
            }
        }
        store.open(Map.copyOf(kept));
        journals = Map.copyOf(kept);
    }

    /** An application that only emits does not know the services, and goes by the property. */
    public boolean keeps(String path) {
        return journals.containsKey(path)
                || (byDefault
                        && store.isShared()
                        && path.startsWith("/")
                        && models.get().onlyEmits()
                        && !models.get().services().containsKey(path));
    }

    public CompletableFuture<?> append(Command command, boolean confirmed) {
        return store.append(command, confirmed, path -> requireNonNull(journals.get(path)));
    }

    /** Returns null for a service without recovery. */
    public @Nullable Journal journal(String path) {
        return journals.get(path);
    }

    public HistoryStore store() {
        return store;
    }
}
