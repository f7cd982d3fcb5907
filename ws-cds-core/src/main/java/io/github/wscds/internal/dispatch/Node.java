package io.github.wscds.internal.dispatch;

import io.github.wscds.internal.delivery.RecipientIndex;
import io.github.wscds.internal.limit.LimitMonitor;
import io.github.wscds.internal.limit.Limits;

/** What all connections of an application share. */
public record Node(Limits limits, LimitMonitor monitor, RecipientIndex index, Threads threads) {}
