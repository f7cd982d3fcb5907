package io.github.wscds.internal.format;

import io.github.wscds.internal.support.Tally;
import io.github.wscds.internal.transport.Frame;
import io.github.wscds.spi.WsFormat;
import io.github.wscds.spi.WsFrame;
import io.github.wscds.spi.WsMessage;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.core.log.LogFormatUtils;

/** A format whose frames are WebSocket messages as they are. */
public record PlainFormat(WsFormat format, WsFormat.Service service) implements Format {

    private static final Tally FAILURES = new Tally(LogFactory.getLog(PlainFormat.class));

    @Override
    public String name() {
        return format.name();
    }

    @Override
    public WsMessage decode(Frame frame) {
        return format.decode(
                frame.kind() == Frame.Kind.TEXT ? WsFrame.utf8(frame.bytes()) : WsFrame.binary(frame.bytes()), service);
    }

    @Override
    public @Nullable Frame encode(Message message) {
        try {
            WsMessage view = message.viewFor(name());
            WsFrame frame = format.encode(
                    format instanceof CloudEventsFormat ? CloudEventsFormat.stamp(view, message) : view, service);
            return frame.isText() ? Frame.text(frame.bytes()) : Frame.binary(frame.bytes());
        } catch (RuntimeException ex) {
            FAILURES.add(
                    1,
                    () -> "The format '" + name() + "' could not write "
                            + LogFormatUtils.formatValue(message.content().event(), true) + " for " + service.path()
                            + ": " + ex);
            return null;
        }
    }
}
