package io.github.wscds;

import org.jspecify.annotations.Nullable;

/**
 * A Spring application event: a user's first connection has come, or their last one has gone. Every node publishes it,
 * in order and on one thread, so a listener that tells clients emits with {@code local()}.
 *
 * @param path the absolute path of the service
 * @param tenant the tenant, or null without tenants
 * @param context the context, or null for the service as a whole
 * @param user the name of the user
 * @param online whether the user has joined, or else left
 */
public record WsPresenceEvent(
        String path, @Nullable String tenant, @Nullable String context, String user, boolean online) {}
