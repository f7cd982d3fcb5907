package io.github.wscds.internal.recovery;

import java.time.Duration;

/** How much history a service keeps: at most so many entries and bytes, and none older than the age. */
public record Retention(int count, long bytes, Duration age) {}
