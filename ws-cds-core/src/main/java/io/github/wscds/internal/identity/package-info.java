/** Who is calling: the user, the roles and the tenant, at a handshake, in a handler or in an HTTP request. */
@NullMarked
package io.github.wscds.internal.identity;

import org.jspecify.annotations.NullMarked;
