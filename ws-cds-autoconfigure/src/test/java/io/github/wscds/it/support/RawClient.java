package io.github.wscds.it.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Map;

/** A client on a bare socket, which does only what a test says: it may fragment, ignore pings, stop reading or vanish. */
public final class RawClient implements AutoCloseable {

    public static final int CONTINUATION = 0;
    public static final int TEXT = 1;
    public static final int CLOSE = 8;
    public static final int PING = 9;
    public static final int PONG = 10;

    private final Socket socket = new Socket();
    private final DataInputStream in;
    private final String response;

    RawClient(int port, String path, Map<String, String> headers) {
        Map<String, String> all = new LinkedHashMap<>(Map.of(
                "Host", "127.0.0.1:" + port,
                "Upgrade", "websocket",
                "Connection", "Upgrade",
                "Sec-WebSocket-Key", "AAAAAAAAAAAAAAAAAAAAAA==",
                "Sec-WebSocket-Version", "13"));
        all.putAll(headers);
        StringBuilder request = new StringBuilder("GET " + path + " HTTP/1.1\r\n");
        all.forEach((name, value) -> request.append(name + ": " + value + "\r\n"));
        try {
            socket.setReceiveBufferSize(16 * 1024);
            socket.setTcpNoDelay(true);
            socket.setSoTimeout((int) App.PATIENCE.toMillis());
            socket.connect(new InetSocketAddress("127.0.0.1", port));
            socket.getOutputStream().write((request + "\r\n").getBytes(UTF_8));
            in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
            StringBuilder head = new StringBuilder();
            while (head.indexOf("\r\n\r\n") < 0) {
                head.append((char) in.readUnsignedByte());
            }
            response = head.toString();
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
    }

    public int status() {
        return Integer.parseInt(response.substring(9, 12));
    }

    public String response() {
        return response;
    }

    public void send(String text) {
        send(TEXT, true, text.getBytes(UTF_8));
    }

    public synchronized void send(int opcode, boolean last, byte[] payload) {
        ByteBuffer frame = ByteBuffer.allocate(payload.length + 14).put((byte) ((last ? 0x80 : 0) | opcode));
        if (payload.length < 126) {
            frame.put((byte) (0x80 | payload.length));
        } else if (payload.length <= 0xFFFF) {
            frame.put((byte) (0x80 | 126)).putShort((short) payload.length);
        } else {
            frame.put((byte) (0x80 | 127)).putLong(payload.length);
        }
        frame.putInt(0).put(payload);
        try {
            socket.getOutputStream().write(frame.array(), 0, frame.position());
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
    }

    /** Returns the next frame, with its continuations joined, or null once the connection has ended. */
    public Received read() {
        try {
            ByteArrayOutputStream payload = new ByteArrayOutputStream();
            int first = in.readUnsignedByte();
            for (int head = first; ; head = in.readUnsignedByte()) {
                int size = in.readUnsignedByte();
                byte[] part = new byte[size == 126 ? in.readUnsignedShort() : size == 127 ? (int) in.readLong() : size];
                in.readFully(part);
                payload.writeBytes(part);
                if ((head & 0x80) != 0) {
                    return new Received(first & 0x0F, (first & 0x40) != 0, payload.toByteArray());
                }
            }
        } catch (EOFException | SocketException ex) {
            return null;
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
    }

    /** Returns the next text frame, answering pings on the way. */
    public String readText() {
        Received frame = read();
        for (; frame != null && frame.opcode() == PING; frame = read()) {
            send(PONG, true, frame.payload());
        }
        assertThat(frame)
                .as("the next frame")
                .isNotNull()
                .extracting(Received::opcode)
                .isEqualTo(TEXT);
        return new String(frame.payload(), UTF_8);
    }

    /** Reads to the end, and returns the close code, or 1006 if there was no close frame. */
    public int closeCode() {
        for (Received frame = read(); frame != null; frame = read()) {
            if (frame.opcode() == CLOSE) {
                return ByteBuffer.wrap(frame.payload()).getShort();
            }
        }
        return 1006;
    }

    /** Ends with a TCP reset. */
    public void vanish() throws IOException {
        socket.setSoLinger(true, 0);
        socket.close();
    }

    @Override
    public void close() {
        try {
            socket.close();
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
    }

    public record Received(int opcode, boolean compressed, byte[] payload) {}
}
