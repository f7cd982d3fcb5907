package io.github.wscds;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Base64;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;
import org.springframework.util.Assert;
import org.springframework.util.StringUtils;

/**
 * A message of SAP's Push Channel Protocol: lines of {@code name:value}, an empty line, and a body. Parsing and writing
 * take linear time.
 *
 * @param fields the fields in their order on the wire, those that begin with {@code pcp-} included
 * @param body the body as it is on the wire, which for a binary one is Base64
 */
public record PcpFrame(Map<String, String> fields, String body) {

    /** The WebSocket subprotocol. */
    public static final String SUBPROTOCOL = "v10.pcp.sap.com";

    private static final String ACTION = "pcp-action";
    private static final String BODY_TYPE = "pcp-body-type";
    private static final String DEFAULT_ACTION = "MESSAGE";

    /** Copies the fields. No name may be empty. */
    public PcpFrame {
        Assert.isTrue(!fields.containsKey(""), "A PCP field must have a name");
        fields = Collections.unmodifiableMap(new LinkedHashMap<>(fields));
    }

    /** Creates a frame with the action {@code MESSAGE} and a text body. */
    public static PcpFrame text(String body) {
        return new PcpFrame(Map.of(ACTION, DEFAULT_ACTION), body).with(BODY_TYPE, "text");
    }

    /** Creates a frame with the action {@code MESSAGE} and a binary body. */
    public static PcpFrame binary(byte[] body) {
        return text(Base64.getEncoder().encodeToString(body)).with(BODY_TYPE, "binary");
    }

    /**
     * Parses a frame. As in UI5, a line without a name is skipped and the last of two equal names wins. Unlike there, a
     * colon that is not escaped stays in its value.
     *
     * @throws WsException with {@code INVALID_ARGUMENT} if there is no empty line
     */
    public static PcpFrame parse(String frame) {
        int end = frame.indexOf("\n\n");
        if (end < 0) {
            throw new WsException(
                    WsErrorCode.INVALID_ARGUMENT, "A PCP frame needs two line feeds between its fields and its body");
        }
        Map<String, String> fields = new LinkedHashMap<>();
        StringBuilder token = new StringBuilder();
        String name = null;
        for (int i = 0; i <= end; i++) {
            char c = frame.charAt(i);
            if (c == '\n') {
                if (name != null && !name.isEmpty()) {
                    fields.put(name, token.toString());
                }
                name = null;
                token.setLength(0);
            } else if (c == ':' && name == null) {
                name = token.toString();
                token.setLength(0);
            } else if (c == '\\' && "\\:n".indexOf(frame.charAt(i + 1)) >= 0) {
                char escaped = frame.charAt(++i);
                token.append(escaped == 'n' ? '\n' : escaped);
            } else {
                token.append(c);
            }
        }
        return new PcpFrame(fields, frame.substring(end + 2));
    }

    /** Returns a copy with a field added or replaced. */
    public PcpFrame with(String name, String value) {
        Map<String, String> changed = new LinkedHashMap<>(fields);
        changed.put(name, value);
        return new PcpFrame(changed, body);
    }

    /** Returns the {@code pcp-action}, which is {@code MESSAGE} if it is missing or empty. */
    public String action() {
        String action = fields.getOrDefault(ACTION, "");
        return action.isEmpty() ? DEFAULT_ACTION : action;
    }

    /** Tells whether the {@code pcp-body-type} is {@code binary}. */
    public boolean isBinary() {
        return "binary".equals(fields.get(BODY_TYPE));
    }

    /**
     * Returns the body decoded from Base64, which may have line breaks, if it is binary, or else in UTF-8.
     *
     * @throws WsException with {@code INVALID_ARGUMENT} if a binary body is not Base64
     */
    public byte[] bodyBytes() {
        try {
            return isBinary() ? Base64.getDecoder().decode(StringUtils.deleteAny(body, "\r\n")) : body.getBytes(UTF_8);
        } catch (IllegalArgumentException ex) {
            throw new WsException(WsErrorCode.INVALID_ARGUMENT, "The body of a binary PCP frame must be Base64");
        }
    }

    /** Returns the frame as it goes on the wire. Names and values are escaped, so none can add a field. */
    @Override
    public String toString() {
        StringJoiner frame = new StringJoiner("\n", "", "\n\n");
        fields.forEach((name, value) -> frame.add(escape(name) + ":" + escape(value)));
        return frame + body;
    }

    private static String escape(String text) {
        return text.replace("\\", "\\\\").replace(":", "\\:").replace("\n", "\\n");
    }
}
