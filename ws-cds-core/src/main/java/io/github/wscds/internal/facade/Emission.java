package io.github.wscds.internal.facade;

import io.github.wscds.Audience;
import io.github.wscds.internal.format.Message;
import io.github.wscds.internal.model.ServiceModel;

/**
 * An event that is ready to go, short of knowing who sends it.
 *
 * @param audience all that annotations, headers and the caller say about the recipients
 * @param hidesFilters whether the payload is a collection of objects with filters, which cannot apply to it as a whole
 */
public record Emission(
        ServiceModel service, Message message, Audience audience, boolean hidesFilters, boolean outbox) {}
