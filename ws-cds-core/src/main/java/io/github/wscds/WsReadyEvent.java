package io.github.wscds;

import java.util.Set;

/**
 * A Spring application event: the services accept connections.
 *
 * @param paths the absolute paths of the services
 */
public record WsReadyEvent(Set<String> paths) {}
