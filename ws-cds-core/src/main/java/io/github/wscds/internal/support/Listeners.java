package io.github.wscds.internal.support;

import io.github.wscds.WsListener;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Tells the application's listeners, and keeps their failures and their side effects from coming back. */
public final class Listeners {

    private static final Log logger = LogFactory.getLog(Listeners.class);
    private static final ThreadLocal<Boolean> TELLING = ThreadLocal.withInitial(() -> false);

    private final Supplier<List<WsListener>> listeners;

    /** The listeners are looked up late, so that they may depend on beans that emit. */
    public Listeners(Supplier<List<WsListener>> listeners) {
        this.listeners = listeners;
    }

    public void tell(Consumer<WsListener> news) {
        List<WsListener> all = listeners.get();
        if (all.isEmpty() || TELLING.get()) {
            return;
        }
        TELLING.set(true);
        try {
            for (WsListener listener : all) {
                try {
                    news.accept(listener);
                } catch (RuntimeException ex) {
                    logger.error(listener.getClass().getName() + " failed", ex);
                }
            }
        } finally {
            TELLING.remove();
        }
    }
}
