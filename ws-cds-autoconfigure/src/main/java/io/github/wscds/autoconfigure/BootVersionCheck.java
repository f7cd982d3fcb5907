package io.github.wscds.autoconfigure;

import io.github.wscds.internal.model.DeclarationException;
import org.springframework.boot.SpringBootVersion;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;

/** Stops startup on a Spring Boot that is too old, before that fails with an error about something else. */
final class BootVersionCheck implements ApplicationContextInitializer<ConfigurableApplicationContext> {

    @Override
    public void initialize(ConfigurableApplicationContext context) {
        check(SpringBootVersion.getVersion());
    }

    static void check(String version) {
        if (version.matches("[1-3]\\..*")) {
            throw new DeclarationException(
                    "The application",
                    "runs on Spring Boot " + version + ", but ws-cds needs 4.0 or newer",
                    "Upgrade Spring Boot, or remove ws-cds.");
        }
    }
}
