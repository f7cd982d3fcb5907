package io.github.wscds.it;

import io.github.wscds.WsCall;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsService;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.NodeTest;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("interop")
class WsKitInteropTests {

    @Test
    void framesPassTheStrictSchemasOfWsKit() throws Exception {
        try (App app = App.with(Calculator.class).start()) {
            NodeTest.run("ws-kit.test.js", Map.of("PORT", app.port()));
        }
    }

    @WsService(format = "ws-kit", requires = WsService.ANYONE)
    static class Calculator {

        @WsEvent("SUM_OK")
        record Sum(int n) {}

        @WsEvent("SUM")
        Sum sum(int a, int b, WsCall call) {
            call.progress(Map.of("p", 1));
            call.socket().emit("SUMMED", Map.of("meta", call.headers().asMap().keySet()));
            return new Sum(a + b);
        }

        @WsEvent(value = "CLEAR", reply = "CLEARED")
        void clear() {}

        @WsEvent("WAIT")
        CompletionStage<Void> await() {
            return new CompletableFuture<>();
        }
    }
}
