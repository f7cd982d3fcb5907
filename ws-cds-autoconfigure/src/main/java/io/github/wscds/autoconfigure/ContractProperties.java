package io.github.wscds.autoconfigure;

import io.github.wscds.internal.contract.ContractFactory;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The {@code ws-cds.contracts.*} properties.
 *
 * @param mode What the violation of a contract leads to: nothing, a warning in the log, or also a close with 1008.
 */
@ConfigurationProperties("ws-cds.contracts")
record ContractProperties(@DefaultValue("error") ContractFactory.Mode mode) {}
