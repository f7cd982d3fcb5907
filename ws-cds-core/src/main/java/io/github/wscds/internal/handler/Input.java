package io.github.wscds.internal.handler;

import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.List;

/**
 * A part of the data that clients send.
 *
 * @param name its field, or empty text if it is all of the data
 * @param partial whether it may be left out although its annotations forbid null
 * @param annotations those that constrain it
 */
public record Input(String name, Type type, boolean required, boolean partial, List<Annotation> annotations) {}
