package io.github.wscds.internal.support;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import tools.jackson.databind.json.JsonMapper;

/** Stands in for text that must not be seen or interpreted, such as a session id, or a user's name in a Redis key. */
public final class Digests {

    private Digests() {}

    /** Returns URL-safe text that differs for any two lists. */
    public static String of(List<String> parts) {
        try {
            byte[] joined = JsonMapper.shared().writeValueAsBytes(parts);
            return Base64.getUrlEncoder()
                    .withoutPadding()
                    .encodeToString(MessageDigest.getInstance("SHA-256").digest(joined));
        } catch (NoSuchAlgorithmException ex) {
            throw new IllegalStateException("Every JDK has SHA-256", ex);
        }
    }
}
