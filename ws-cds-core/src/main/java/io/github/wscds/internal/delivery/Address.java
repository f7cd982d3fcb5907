package io.github.wscds.internal.delivery;

import org.jspecify.annotations.Nullable;

/**
 * The boundary that no event crosses.
 *
 * @param path the absolute path of a service
 * @param tenant the tenant, or null in an application without tenants
 */
public record Address(String path, @Nullable String tenant) {}
