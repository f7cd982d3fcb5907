package io.github.wscds.client;

import io.github.wscds.internal.client.ClientCodec;
import io.github.wscds.internal.format.Formats;
import io.github.wscds.internal.format.JsonFormat;
import io.github.wscds.internal.format.Payloads;
import io.github.wscds.internal.format.SocketIoFormat;
import io.github.wscds.internal.model.Placeholders;
import io.github.wscds.spi.WsFormat;
import java.net.URI;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.springframework.core.env.PropertyResolver;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.util.Assert;
import org.springframework.util.ClassUtils;
import tools.jackson.databind.json.JsonMapper;

/** Describes a {@link WsClient}. */
public final class WsClientBuilder {

    private final URI url;
    private final Map<String, Supplier<String>> headers = new LinkedHashMap<>();
    private String format = JsonFormat.NAME;
    private List<WsFormat> ownFormats = List.of();
    private boolean socketIo;
    private PropertyResolver properties = new StandardEnvironment();
    private JsonMapper mapper = JsonMapper.shared();
    private Duration callTimeout = Duration.ofSeconds(30);
    private Duration firstBackoff = Duration.ofMillis(300);
    private Duration longestBackoff = Duration.ofSeconds(10);

    WsClientBuilder(URI url) {
        Assert.isTrue(
                url.getHost() != null && String.valueOf(url.getScheme()).matches("(ws|http)s?"),
                "The URL must be like ws://host/ws/chat");
        this.url = url;
    }

    /** Chooses a built-in format. The default is {@code json}. */
    public WsClientBuilder format(String name) {
        this.format = Formats.canonical(name);
        return this;
    }

    /** Chooses a format of the application's own, which has to read and write the same frames in both directions. */
    public WsClientBuilder format(WsFormat own) {
        this.ownFormats = List.of(own);
        return format(own.name());
    }

    /** Connects over Socket.IO, with the URL's path as the namespace. This needs {@code io.socket:socket.io-client}. */
    public WsClientBuilder socketIo() {
        Assert.state(
                ClassUtils.isPresent("io.socket.client.IO", getClass().getClassLoader()),
                "Add io.socket:socket.io-client to use Socket.IO");
        this.socketIo = true;
        return this;
    }

    /** Sets a header of the handshake. */
    public WsClientBuilder header(String name, String value) {
        return header(name, () -> value);
    }

    /** Sets a header whose value is asked for at each connect, such as a token. */
    public WsClientBuilder header(String name, Supplier<String> value) {
        headers.put(name, value);
        return this;
    }

    /** Sets the mapper for payloads. */
    public WsClientBuilder mapper(JsonMapper payloadMapper) {
        this.mapper = payloadMapper;
        return this;
    }

    /** Sets what resolves the placeholders in the annotations of payloads. The default knows the system's properties and environment. */
    public WsClientBuilder properties(PropertyResolver resolver) {
        this.properties = resolver;
        return this;
    }

    /** Sets how long a call waits before it fails with {@code DEADLINE_EXCEEDED}. The default is 30 s. */
    public WsClientBuilder callTimeout(Duration timeout) {
        this.callTimeout = timeout;
        return this;
    }

    /** Sets the pause before reconnecting, which doubles up to the longest and is jittered. The defaults are 300 ms and 10 s. */
    public WsClientBuilder backoff(Duration first, Duration longest) {
        Assert.isTrue(
                first.toMillis() > 0 && first.compareTo(longest) <= 0,
                "The first pause must be positive, and not above the longest");
        this.firstBackoff = first;
        this.longestBackoff = longest;
        return this;
    }

    /** Creates the client, which begins to connect. */
    public WsClient connect() {
        return connect(client -> {});
    }

    /** Creates the client, which begins to connect once it is set up. So its listeners miss no greeting. */
    public WsClient connect(Consumer<? super WsClient> setUp) {
        Formats formats = new Formats(ownFormats, SocketIoFormat.PACKETS, new Payloads(mapper));
        ClientCodec codec =
                new ClientCodec(formats.get(format), formats, new Placeholders(properties, null), url.getPath());
        Map<String, Supplier<String>> handshake = Map.copyOf(headers);
        boolean overSocketIo = socketIo;
        BiFunction<String, Channel.Events, Channel> dialer = (query, events) -> {
            URI target = URI.create(url + (url.getRawQuery() == null ? "?" : "&") + query);
            Map<String, String> values = new HashMap<>();
            handshake.forEach((name, value) -> values.put(name, value.get()));
            return overSocketIo
                    ? SocketIoChannel.open(target, values, codec, events)
                    : new WebSocketChannel(target, values, codec, events);
        };
        DefaultClient client = new DefaultClient(dialer, codec, callTimeout, firstBackoff, longestBackoff);
        setUp.accept(client);
        client.dial();
        return client;
    }
}
