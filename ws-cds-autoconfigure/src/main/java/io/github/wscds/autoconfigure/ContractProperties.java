package io.github.wscds.autoconfigure;

import io.github.wscds.internal.contract.ContractFactory;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Contracts and their description.
 *
 * @param mode What the violation of a contract leads to: nothing, a warning in the log, or also a close with 1008.
 * @param asyncapi Whether asyncapi.json is served under the base path.
 * @param console Whether a page for trying out the services is served at console.html under the base path.
 */
@ConfigurationProperties("ws-cds.contracts")
record ContractProperties(
        @DefaultValue("error") ContractFactory.Mode mode,
        @DefaultValue("true") boolean asyncapi,
        @DefaultValue("false") boolean console) {}
