/**
 * Spring Boot auto-configuration for ws-cds, one class per concern. The names of these classes and of the
 * {@code ws-cds.*} properties are stable; the beans that they define are internal, except for {@code WsFacade} and
 * {@code WsClients}.
 */
@NullMarked
package io.github.wscds.autoconfigure;

import org.jspecify.annotations.NullMarked;
