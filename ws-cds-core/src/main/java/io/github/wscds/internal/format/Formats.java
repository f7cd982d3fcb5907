package io.github.wscds.internal.format;

import io.github.wscds.spi.WsFormat;
import io.github.wscds.spi.WsGenericFormat;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.util.Assert;

/** The formats that services can name: the built-in ones, and the application's beans. */
public final class Formats {

    private final Map<String, WsFormat> byName = new LinkedHashMap<>();
    private final JsonReader reader;
    private final Payloads payloads;

    public Formats(List<WsFormat> own, JsonReader reader, Payloads payloads) {
        this.reader = reader;
        this.payloads = payloads;
        List.of(
                        new JsonFormat(),
                        new PcpFormat(),
                        new CloudEventsFormat(),
                        new WsKitFormat(),
                        new WsGenericFormat("generic", "name"))
                .forEach(format -> byName.put(format.name(), format));
        Set<String> seen = new HashSet<>();
        for (WsFormat format : own) {
            Assert.state(
                    seen.add(format.name()), () -> "Two WsFormat beans are named '" + format.name() + "'. Rename one.");
            byName.put(format.name(), format);
        }
    }

    /** Returns the name that a format gives itself, for a name that a user may write. */
    public static String canonical(String name) {
        return name.equals(CloudEventsFormat.ALIAS) ? CloudEventsFormat.NAME : name;
    }

    /** Returns all names that a user may write. */
    public Set<String> names() {
        return Stream.concat(byName.keySet().stream(), Stream.of(CloudEventsFormat.ALIAS))
                .collect(Collectors.toSet());
    }

    public WsFormat get(String name) {
        WsFormat format = byName.get(name);
        Assert.isTrue(format != null, () -> "There is no format '" + name + "'. Use one of " + new TreeSet<>(names()));
        return format;
    }

    public Collection<WsFormat> all() {
        return byName.values();
    }

    public JsonReader reader() {
        return reader;
    }

    public Payloads payloads() {
        return payloads;
    }
}
