package io.github.wscds.internal.format;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.Set;

/** The formats that services can name. */
public final class Formats {

    private final Map<String, Format> byName;

    public Formats(JsonReader reader, Payloads payloads) {
        this.byName = Map.of("json", new JsonFormat(reader, payloads));
    }

    public Set<String> names() {
        return byName.keySet();
    }

    public Format get(String name) {
        return requireNonNull(byName.get(name), name);
    }
}
