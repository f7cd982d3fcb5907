/** The life of an admitted connection: its two queues, its clocks and its end. It does not know what frames mean. */
@NullMarked
package io.github.wscds.internal.dispatch.connection;

import org.jspecify.annotations.NullMarked;
