package io.github.wscds.client;

import io.github.wscds.internal.format.Message;
import io.github.wscds.spi.WsMessage;
import java.util.concurrent.CompletableFuture;

/** One attempt at a connection, over either transport. It begins to connect when it is created. */
interface Channel {

    /** Sends an event, or a call if it has an id. */
    CompletableFuture<Void> send(Message message);

    void close();

    /** What happens on a channel. These must not block. */
    interface Events {

        void opened();

        /** The server has answered the handshake with this HTTP status. The channel then ends. */
        void refused(int status);

        /** An event has arrived, or with an id a {@code wsResult}, {@code wsError} or {@code wsProgress}. */
        void received(WsMessage message);

        /**
         * The channel has ended, or never opened. This may be called more than once.
         *
         * @param forGood whether the server has said not to come back
         */
        void ended(String reason, boolean forGood);
    }
}
