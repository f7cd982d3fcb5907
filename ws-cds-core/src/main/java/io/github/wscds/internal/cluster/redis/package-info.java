/** The adapter for Redis publish and subscribe, on Lettuce: standalone, Sentinel or Cluster. */
@NullMarked
package io.github.wscds.internal.cluster.redis;

import org.jspecify.annotations.NullMarked;
