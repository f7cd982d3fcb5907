/** The services, made ready to run from the model, the beans and the formats. */
@NullMarked
package io.github.wscds.internal.dispatch.service;

import org.jspecify.annotations.NullMarked;
