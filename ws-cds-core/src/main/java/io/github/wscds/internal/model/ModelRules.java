package io.github.wscds.internal.model;

import io.github.wscds.annotation.WsOutbox;
import io.github.wscds.annotation.WsService;
import io.github.wscds.internal.format.Formats;
import java.lang.reflect.AnnotatedElement;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.springframework.core.annotation.AnnotatedElementUtils;

/**
 * What the application around the services allows them to declare.
 *
 * @param formats the names of the formats
 * @param secured whether Spring Security is present
 * @param serving whether the application has a server that clients can connect to
 * @param clustered whether other nodes can be reached
 */
public record ModelRules(
        ServicePaths paths,
        Placeholders placeholders,
        Set<String> formats,
        String defaultFormat,
        boolean secured,
        boolean serving,
        boolean clustered,
        boolean hasOutbox) {

    /** Tells whether a declaration asks for the outbox. */
    boolean outbox(AnnotatedElement element, String place) {
        boolean wanted = AnnotatedElementUtils.hasAnnotation(element, WsOutbox.class);
        if (wanted && !hasOutbox) {
            throw new DeclarationException(
                    place, "has @WsOutbox, but there is no outbox", "Set ws-cds.outbox.enabled=true.");
        }
        return wanted;
    }

    /** Tells whether an application with so many services exists to emit to those of other nodes. */
    boolean onlyEmits(int services) {
        return clustered && (!serving || services == 0);
    }

    String format(String name, String place) {
        if (!formats.contains(name)) {
            throw new DeclarationException(
                    place, "names the unknown format '" + name + "'", "Use one of " + new TreeSet<>(formats) + ".");
        }
        return Formats.canonical(name);
    }

    Set<String> requires(String[] declared, String place) {
        Set<String> roles = Set.copyOf(List.of(declared));
        if (roles.stream().anyMatch(String::isBlank) || (roles.contains(WsService.ANYONE) && roles.size() > 1)) {
            throw new DeclarationException(
                    place,
                    "requires a blank role, or roles beside \"any\"",
                    "List the roles, or write requires = WsService.ANYONE alone.");
        }
        if (serving && !secured && !roles.contains(WsService.ANYONE)) {
            throw new DeclarationException(
                    place,
                    "requires " + new TreeSet<>(roles) + ", but Spring Security is not present",
                    "Add spring-boot-starter-security, or remove 'requires'.");
        }
        return roles;
    }

    Set<String> defaultRequires() {
        return Set.of(secured ? WsService.AUTHENTICATED : WsService.ANYONE);
    }
}
