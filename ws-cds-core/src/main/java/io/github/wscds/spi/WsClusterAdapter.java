package io.github.wscds.spi;

import java.util.function.Consumer;

/**
 * Carries events and commands between the nodes of an application. A bean of this type replaces the built-in adapter.
 * Envelopes are opaque: they hold the tenant, the audience and the payload, so the channel must be trusted.
 *
 * <h2>Guarantee</h2>
 *
 * <p>An adapter hands each envelope to every other node that has subscribed to its path, in the order in which one node
 * published them for that path. It may lose envelopes while a link is down, may repeat them, and may hand a node its own.
 * Receivers drop repeats and their own envelopes, and count the gaps. Clients therefore get an event at most once.
 *
 * <p>With such a bean, rate limits count for each node, an outbox row is deleted once it is handed over, and recovery
 * stops startup.
 */
public interface WsClusterAdapter {

    /**
     * Asks for the envelopes of a service. This is called once for each, before the adapter's lifecycle starts.
     *
     * @param path the absolute path of the service, or a name without a slash for the engine's own messages
     * @param receiver takes one envelope at a time. It neither blocks nor throws.
     */
    void subscribe(String path, Consumer<byte[]> receiver);

    /** Sends an envelope to the other nodes. This runs on the thread that emits, and must not wait for the network. */
    void publish(String path, byte[] envelope);
}
