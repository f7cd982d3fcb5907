package io.github.wscds.internal.transport.websocket;

import io.github.wscds.internal.transport.Frame;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Lays out frames as a server sends them: final, unmasked, and with the shortest length field (RFC 6455, 5.2). */
final class FrameWriter {

    private static final int FINAL = 0x80;
    private static final int MAX_HEADER = 10;

    /** A payload above this size is shared among recipients instead of being copied for each. */
    private static final int MAX_COPIED = 16 * 1024;

    /** A batch above this size is worth a buffer that is still in the CPU's cache: filling fresh memory cost a quarter of a write. */
    private static final int MIN_REUSED = 1024;

    private static final int MAX_REUSED = 128 * 1024;

    /** One for each power of two, so that a stalled client holds on to at most twice its batch. */
    private static final ThreadLocal<Map<Integer, ByteBuffer>> SPARES = ThreadLocal.withInitial(HashMap::new);

    private FrameWriter() {}

    /** Takes back what {@link #write} returned, once the socket has all of it. */
    static void release(ByteBuffer[] written) {
        if (isReused(written[0].capacity())) {
            SPARES.get().put(written[0].capacity(), written[0]);
        }
    }

    private static ByteBuffer buffer(int capacity) {
        if (!isReused(capacity)) {
            return ByteBuffer.allocate(capacity);
        }
        int size = Integer.highestOneBit(capacity - 1) << 1;
        ByteBuffer spare = SPARES.get().remove(size);
        return spare != null ? spare.clear() : ByteBuffer.allocate(size);
    }

    private static boolean isReused(int capacity) {
        return capacity >= MIN_REUSED && capacity <= MAX_REUSED;
    }

    static ByteBuffer[] write(List<Frame> frames) {
        int capacity = 0;
        for (Frame frame : frames) {
            capacity += MAX_HEADER + (frame.size() > MAX_COPIED ? 0 : frame.size());
        }
        List<ByteBuffer> buffers = new ArrayList<>(1);
        ByteBuffer out = buffer(capacity);
        for (Frame frame : frames) {
            writeHeader(frame, out);
            if (frame.size() > MAX_COPIED) {
                ByteBuffer rest = out.slice();
                buffers.add(out.flip());
                buffers.add(ByteBuffer.wrap(frame.bytes()));
                out = rest;
            } else {
                out.put(frame.bytes());
            }
        }
        if (out.position() > 0) {
            buffers.add(out.flip());
        }
        return buffers.toArray(new ByteBuffer[0]);
    }

    private static void writeHeader(Frame frame, ByteBuffer out) {
        out.put((byte) (FINAL | frame.kind().opcode()));
        if (frame.size() < 126) {
            out.put((byte) frame.size());
        } else if (frame.size() <= 0xFFFF) {
            out.put((byte) 126).putShort((short) frame.size());
        } else {
            out.put((byte) 127).putLong(frame.size());
        }
    }
}
