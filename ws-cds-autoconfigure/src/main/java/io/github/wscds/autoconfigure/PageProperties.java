package io.github.wscds.autoconfigure;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/** The pages that describe the services. */
@ConfigurationProperties("ws-cds")
record PageProperties(
        @DefaultValue Document asyncapi, @DefaultValue Console console) {

    /**
     * The AsyncAPI document.
     *
     * @param enabled Whether asyncapi.json is served under the base path. The console needs it, and switches it on.
     */
    record Document(@DefaultValue("true") boolean enabled) {}

    /**
     * The console.
     *
     * @param enabled Whether a page for trying out the services is served at console.html under the base path.
     */
    record Console(@DefaultValue("false") boolean enabled) {}
}
