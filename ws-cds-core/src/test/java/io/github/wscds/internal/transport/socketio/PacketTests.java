package io.github.wscds.internal.transport.socketio;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.wscds.internal.format.SocketIoFormat;
import io.github.wscds.internal.transport.Frame;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.json.JsonMapper;

class PacketTests {

    private static final List<String> PIECES = List.of(
            "0",
            "1",
            "2",
            "5",
            "6",
            "9999999999999999999",
            "-",
            "/",
            "/a,",
            ",",
            "[",
            "]",
            "{}",
            "\"e\"",
            "[\"e\"]",
            "[1,{\"_placeholder\":true,\"num\":0}]",
            "1-",
            "\0",
            "😀");

    private static Packet parse(Frame frame) {
        return Packet.parse(frame, SocketIoFormat.PACKETS::read);
    }

    @Test
    void randomPacketsAreParsedOrRefusedAndThoseThatParseSurviveARoundTrip() {
        Random random = new Random(11);
        int parsed = 0;
        for (int n = 0; n < 60_000; n++) {
            Frame frame = Frame.text("4"
                    + random.ints(random.nextInt(6), 0, PIECES.size())
                            .mapToObj(PIECES::get)
                            .collect(Collectors.joining()));
            Packet packet;
            try {
                packet = parse(frame.withAttachments(
                        Collections.nCopies(Packet.attachmentsOf(frame), Frame.binary(new byte[] {7}))));
            } catch (IllegalArgumentException refused) {
                continue;
            }
            assertThat(parse(packet.toFrame(JsonMapper.shared()::writeValueAsBytes)))
                    .as(frame.text())
                    .isEqualTo(packet);
            parsed++;
        }
        assertThat(parsed).isGreaterThan(500);
    }
}
