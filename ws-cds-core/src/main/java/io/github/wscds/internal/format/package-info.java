/** Turns frames into messages and back, and payloads into JSON trees and back. Nothing here knows of connections. */
@NullMarked
package io.github.wscds.internal.format;

import org.jspecify.annotations.NullMarked;
