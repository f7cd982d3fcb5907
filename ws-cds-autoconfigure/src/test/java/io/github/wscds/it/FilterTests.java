package io.github.wscds.it;

import io.github.wscds.it.support.App;
import org.junit.jupiter.api.AutoClose;

class FilterTests extends FilterContract {

    @AutoClose
    private final App app = node().start();

    @Override
    App senderNode() {
        return app;
    }

    @Override
    App receiverNode() {
        return app;
    }
}
