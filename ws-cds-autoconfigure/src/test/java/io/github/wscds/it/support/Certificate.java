package io.github.wscds.it.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** A self-signed certificate for the loopback address, made once by the JDK's keytool. */
public final class Certificate {

    public static final String PASSWORD = "changeit";
    /** One for each process, as a node that a test starts would otherwise replace it. */
    public static final Path STORE =
            Path.of("target/loopback-" + ProcessHandle.current().pid() + ".p12").toAbsolutePath();

    public static final SSLContext CONTEXT = create();

    private Certificate() {}

    /** Returns the properties of an SSL bundle named {@code loopback}, with the certificate in its key or trust store. */
    public static String[] bundle(String store) {
        String prefix = "spring.ssl.bundle.jks.loopback." + store;
        return new String[] {prefix + ".location=" + STORE.toUri(), prefix + ".password=" + PASSWORD};
    }

    private static SSLContext create() {
        try {
            Files.deleteIfExists(STORE);
            List<String> command = new ArrayList<>(
                    List.of(System.getProperty("java.home") + "/bin/keytool", "-keystore", STORE.toString()));
            command.addAll(
                    List.of(("-genkeypair -keyalg EC -dname CN=localhost -ext san=ip:127.0.0.1 -storepass " + PASSWORD)
                            .split(" ")));
            assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
            KeyStore store = KeyStore.getInstance(STORE.toFile(), PASSWORD.toCharArray());
            KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
            keys.init(store, PASSWORD.toCharArray());
            TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
            trust.init(store);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
            return context;
        } catch (Exception ex) {
            throw new IllegalStateException(ex);
        }
    }
}
