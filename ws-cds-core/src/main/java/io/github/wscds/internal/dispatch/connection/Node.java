package io.github.wscds.internal.dispatch.connection;

import io.github.wscds.internal.delivery.RecipientIndex;
import io.github.wscds.internal.limit.LimitMonitor;
import io.github.wscds.internal.limit.Limits;
import io.github.wscds.internal.support.Telemetry;

/** What all connections of an application share. */
public record Node(Limits limits, LimitMonitor monitor, Telemetry telemetry, RecipientIndex index, Threads threads) {}
