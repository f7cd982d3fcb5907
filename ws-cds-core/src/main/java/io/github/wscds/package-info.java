/**
 * The API of ws-cds. An application emits events through the {@link io.github.wscds.WsFacade}, meets one connection as
 * a {@link io.github.wscds.WsSocket}, and names recipients with an {@link io.github.wscds.Audience}. Packages under
 * {@code internal} may change in any release.
 */
@NullMarked
package io.github.wscds;

import org.jspecify.annotations.NullMarked;
