/**
 * The annotations that declare services, events and their audiences. Start with
 * {@link io.github.wscds.annotation.WsService} and {@link io.github.wscds.annotation.WsEvent}. Placeholders such as
 * <code>${app.name}</code> are resolved in every text attribute.
 */
@NullMarked
package io.github.wscds.annotation;

import org.jspecify.annotations.NullMarked;
