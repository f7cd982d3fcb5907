package io.github.wscds.client;

/**
 * The clients that {@code ws-cds.clients.<name>.*} properties describe; a bean. They close with the application.
 *
 * <p>ws-cds implements this interface, and may add methods to it. Mock it, but do not implement it.
 */
public interface WsClients {

    /**
     * Returns a client, which begins to connect when it is first asked for. Events that come before their listener is added are lost.
     *
     * @throws IllegalArgumentException if no properties describe it
     */
    WsClient get(String name);
}
