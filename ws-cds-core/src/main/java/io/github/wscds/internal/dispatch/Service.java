package io.github.wscds.internal.dispatch;

import io.github.wscds.WsContextGuard;
import io.github.wscds.internal.format.Format;
import io.github.wscds.internal.handler.Handler;
import io.github.wscds.internal.model.ServiceModel;
import java.util.List;
import java.util.Map;

/** A service that is ready to run: its model, with the beans and the format that it names. */
record Service(ServiceModel model, Format format, Map<String, Handler> handlers, List<WsContextGuard> guards) {

    String path() {
        return model.path();
    }
}
