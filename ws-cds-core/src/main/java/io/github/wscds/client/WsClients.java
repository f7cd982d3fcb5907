package io.github.wscds.client;

/** The clients that {@code ws-cds.clients.<name>.*} properties describe; a bean. They close with the application. */
public interface WsClients {

    /**
     * Returns a client, which begins to connect when it is first asked for.
     *
     * @throws IllegalArgumentException if no properties describe it
     */
    WsClient get(String name);
}
