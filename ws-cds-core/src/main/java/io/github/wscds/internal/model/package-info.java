/**
 * What the annotations declare: services, their handlers, and their events with the filters that make an audience. The
 * model is built and checked once at startup, and is immutable.
 */
@NullMarked
package io.github.wscds.internal.model;

import org.jspecify.annotations.NullMarked;
