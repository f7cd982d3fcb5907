package io.github.wscds.internal.facade;

import io.github.wscds.Audience;
import io.github.wscds.internal.format.Message;
import io.github.wscds.internal.model.ServiceModel;

/**
 * An event that is ready to go, short of knowing who sends it.
 *
 * @param audience all that annotations, headers and the caller say about the recipients
 */
public record Emission(ServiceModel service, Message message, Audience audience) {}
