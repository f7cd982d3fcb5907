package io.github.wscds.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.function.IntConsumer;
import org.springframework.util.Assert;

/** A WebSocket client that does as little as it can, so that the server is what is measured. */
final class Line implements AutoCloseable {

    private static final int PING = 9;
    private static final int PONG = 10;

    final SocketChannel channel;

    /** The number of the message that has to come next. */
    int expected;

    private byte[] rest = new byte[0];

    /** How far into the last frame its number was, which spares the search in the next. */
    private int markAt;

    Line(int port, String target) throws IOException {
        channel = SocketChannel.open(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
        channel.socket().setTcpNoDelay(true);
        channel.socket().setSoTimeout(30_000);
        write(ByteBuffer.wrap(("GET " + target
                        + " HTTP/1.1\r\nHost: localhost\r\nConnection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\nSec-WebSocket-Key: d3MtY2RzLWJlbmNobWFyaw==\r\n\r\n")
                .getBytes(UTF_8)));
        Assert.state(readUntil("\r\n\r\n").startsWith("HTTP/1.1 101"), "The handshake was refused");
    }

    /** Waits for a short frame that contains some text, and returns it. */
    String await(String text) throws IOException {
        DataInputStream in = new DataInputStream(channel.socket().getInputStream());
        while (true) {
            int length = in.readUnsignedShort() & 0x7f;
            String frame = new String(in.readNBytes(length == 126 ? in.readUnsignedShort() : length), UTF_8);
            if (frame.contains(text)) {
                return frame;
            }
        }
    }

    private String readUntil(String end) throws IOException {
        DataInputStream in = new DataInputStream(channel.socket().getInputStream());
        StringBuilder seen = new StringBuilder();
        while (seen.indexOf(end, Math.max(0, seen.length() - end.length())) < 0) {
            seen.append((char) in.readUnsignedByte());
        }
        return seen.toString();
    }

    void send(String text) throws IOException {
        send(1, text.getBytes(UTF_8));
    }

    /** Tells, without reading, whether the server has let go. The first write draws the reset that fails the second. */
    boolean isDropped() {
        try {
            send(PONG, new byte[0]);
            send(PONG, new byte[0]);
            return false;
        } catch (IOException reset) {
            return true;
        }
    }

    private void send(int opcode, byte[] payload) throws IOException {
        ByteBuffer frame = ByteBuffer.allocate(payload.length + 14).put((byte) (0x80 | opcode));
        if (payload.length < 126) {
            frame.put((byte) (0x80 | payload.length));
        } else if (payload.length < 65_536) {
            frame.put((byte) 0xfe).putShort((short) payload.length);
        } else {
            frame.put((byte) 0xff).putLong(payload.length);
        }
        write(frame.putInt(0).put(payload).flip());
    }

    private void write(ByteBuffer bytes) throws IOException {
        while (bytes.hasRemaining()) {
            channel.write(bytes);
        }
    }

    /** Reads what has arrived, and reports each message's number. It throws for one that is lost, repeated or out of order. */
    void read(ByteBuffer shared, IntConsumer arrived) throws IOException {
        Assert.state(channel.read(shared.clear().put(rest)) >= 0, "The server closed a connection");
        int filled = shared.position();
        int at = 0;
        while (filled - at >= 2) {
            int length = shared.get(at + 1) & 0x7f;
            int start = at + (length == 126 ? 4 : 2);
            int end = start > filled ? start : start + (length == 126 ? shared.getChar(at + 2) : length);
            if (end > filled) {
                break;
            }
            if ((shared.get(at) & 0xf) == PING) {
                send(PONG, copy(shared, start, end));
            } else if (length == 1 && shared.get(start) == '2') {
                send("3");
            } else {
                scan(shared, start, end, arrived);
            }
            at = end;
        }
        rest = at == filled && rest.length == 0 ? rest : copy(shared, at, filled);
    }

    private static byte[] copy(ByteBuffer bytes, int start, int end) {
        byte[] copy = new byte[end - start];
        bytes.get(start, copy);
        return copy;
    }

    private void scan(ByteBuffer bytes, int start, int end, IntConsumer arrived) {
        int mark = start + markAt < end && bytes.get(start + markAt) == '~' ? start + markAt : start;
        while (mark < end && bytes.get(mark) != '~') {
            mark++;
        }
        if (mark < end) {
            markAt = mark - start;
            int number = 0;
            for (int digit = mark + 2; digit < mark + 11; digit++) {
                number = number * 10 + bytes.get(digit) - '0';
            }
            Assert.state(number == expected++, "A message was lost, repeated or out of order");
            arrived.accept(number);
        }
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
