package io.github.wscds.internal.session;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.wscds.internal.support.Digests;
import io.github.wscds.internal.support.Tally;
import io.github.wscds.spi.WsClusterAdapter;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.crypto.AEADBadTagException;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.core.log.LogFormatUtils;
import org.springframework.util.Assert;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Tells all nodes the new id of a session of Spring Session. They would otherwise take the session for ended.
 *
 * <p>An id is as good as a password, so it travels encrypted with the old id, which only the nodes that need it know.
 */
public final class SessionIdChanges {

    /** Released nodes do not subscribe to this. */
    private static final String PATH = "session-ids";

    private static final int NONCE_BYTES = 12;
    private static final int TAG_BITS = 128;

    private final Tally failures = new Tally(LogFactory.getLog(SessionIdChanges.class));
    private final SecureRandom random = new SecureRandom();
    private final SessionChecker checker;
    private final @Nullable WsClusterAdapter adapter;

    public SessionIdChanges(SessionChecker checker, @Nullable WsClusterAdapter adapter) {
        this.checker = checker;
        this.adapter = adapter;
        if (adapter != null) {
            adapter.subscribe(PATH, this::receive);
        }
    }

    void announce(String key, String oldId, String newId) {
        if (checker.reader(key) instanceof StoredSession session) {
            session.addId(newId);
        }
        if (adapter == null) {
            return;
        }
        byte[] nonce = new byte[NONCE_BYTES];
        random.nextBytes(nonce);
        try {
            byte[] sealed = cipher(Cipher.ENCRYPT_MODE, oldId, nonce).doFinal(newId.getBytes(UTF_8));
            adapter.publish(
                    PATH,
                    JsonMapper.shared().writeValueAsBytes(Map.of("v", 1, "key", key, "nonce", nonce, "id", sealed)));
        } catch (GeneralSecurityException | RuntimeException ex) {
            failed(ex);
        }
    }

    private void receive(byte[] message) {
        try {
            JsonNode change = JsonMapper.shared().readTree(message);
            Assert.isTrue(change.path("v").intValue(0) == 1, "It is of another version");
            if (checker.reader(change.required("key").stringValue()) instanceof StoredSession session) {
                for (String id : session.ids()) {
                    open(change, id).ifPresent(session::addId);
                }
            }
        } catch (GeneralSecurityException | RuntimeException ex) {
            failed(ex);
        }
    }

    private static Optional<String> open(JsonNode change, String oldId) throws GeneralSecurityException {
        try {
            Cipher cipher =
                    cipher(Cipher.DECRYPT_MODE, oldId, change.required("nonce").binaryValue());
            return Optional.of(new String(cipher.doFinal(change.required("id").binaryValue()), UTF_8));
        } catch (AEADBadTagException otherId) {
            return Optional.empty();
        }
    }

    private static Cipher cipher(int mode, String oldId, byte[] nonce) throws GeneralSecurityException {
        // The session's key is a digest of its first id, and is no secret. This digest is another.
        byte[] secret = Base64.getUrlDecoder().decode(Digests.of(List.of(PATH, "secret", oldId)));
        Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
        cipher.init(mode, new SecretKeySpec(secret, "AES"), new GCMParameterSpec(TAG_BITS, nonce));
        return cipher;
    }

    private void failed(Exception cause) {
        failures.add(
                1,
                () ->
                        "A session's new id did not get from one node to another, so its connections there will be closed: "
                                + LogFormatUtils.formatValue(cause, 300, true));
    }
}
