package io.github.wscds;

/**
 * The typed key of a value that is kept with a connection. Keys are compared by identity, so keep each in a constant.
 *
 * @param <T> the type of the value
 */
@SuppressWarnings("UnusedTypeParameter") // It types WsSocket's accessors.
public final class WsAttribute<T> {

    private final String name;

    private WsAttribute(String name) {
        this.name = name;
    }

    /** Creates a key. The name serves only to recognize it when debugging. */
    public static <T> WsAttribute<T> named(String name) {
        return new WsAttribute<>(name);
    }

    @Override
    public String toString() {
        return name;
    }
}
