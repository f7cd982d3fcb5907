package io.github.wscds.it.support;

import java.time.Duration;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Sets how long every test waits for a condition. Only a failing test waits that long. */
public final class Patience implements BeforeAllCallback {

    @Override
    public void beforeAll(ExtensionContext context) {
        Awaitility.setDefaultTimeout(App.PATIENCE);
        Awaitility.setDefaultPollInterval(Duration.ofMillis(10));
    }
}
