package io.github.wscds.internal.model;

import static java.util.Objects.requireNonNull;

import io.github.wscds.WsContextGuard;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsExceptionHandler;
import io.github.wscds.annotation.WsService;
import io.github.wscds.internal.format.Payloads;
import java.lang.reflect.Method;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Builds the model from the beans' classes. */
final class ModelBuilder {

    private final ModelRules rules;
    private final Payloads payloads;
    private final Map<String, ServiceDraft> drafts = new TreeMap<>();
    private final Map<Class<?>, EventModel> events = new HashMap<>();

    ModelBuilder(ModelRules rules, Payloads payloads) {
        this.rules = rules;
        this.payloads = payloads;
    }

    Model build(List<BeanType> beans, Collection<Class<?>> looseEvents) {
        Map<BeanType, String> homes = new HashMap<>();
        for (BeanType bean : beans) {
            WsService service = rules.placeholders().find(bean.type(), WsService.class, bean.toString());
            if (service != null) {
                String path = rules.paths().of(service, bean.type(), bean.toString());
                drafts.computeIfAbsent(
                                path, key -> new ServiceDraft(path, bean.type().getSimpleName()))
                        .add(bean, service, rules);
                homes.put(bean, path);
            }
        }
        beans.forEach(bean -> addMembers(bean, homes.get(bean)));
        for (Class<?> type : looseEvents) {
            if (!events.containsKey(type)) {
                addEvent(type, null, "Type " + type.getName());
            }
        }
        Map<String, ServiceModel> services = new LinkedHashMap<>();
        drafts.forEach((path, draft) -> services.put(path, draft.finish(rules)));
        return new Model(services, EndpointModel.allIn(beans, services.keySet(), rules), events, rules, payloads);
    }

    private void addMembers(BeanType bean, @Nullable String home) {
        for (Method method : bean.handlerMethods()) {
            String place = HandlerModel.describe(bean, method);
            WsEvent declared = rules.placeholders().find(method, WsEvent.class, place);
            if (declared == null) {
                throw new DeclarationException(place, "has @WsBroadcast but is not a handler", "Add @WsEvent.");
            }
            draft(pathOf(declared, home, place), place).add(HandlerModel.of(bean, method, declared, rules));
        }
        for (Class<?> type : bean.eventTypes()) {
            addEvent(type, home, bean.describe("Type " + type.getSimpleName()));
        }
        if (home == null && !bean.methodsWith(WsExceptionHandler.class).isEmpty()) {
            drafts.values().forEach(draft -> draft.addAdviser(bean));
        }
        if (WsContextGuard.class.isAssignableFrom(bean.type())) {
            drafts.forEach((path, draft) -> {
                if (home == null || home.equals(path)) {
                    draft.addGuard(bean);
                }
            });
        }
    }

    private void addEvent(Class<?> type, @Nullable String home, String place) {
        WsEvent declared = requireNonNull(rules.placeholders().find(type, WsEvent.class, place));
        String path = pathOf(declared, home, place);
        EventModel event = EventModel.of(
                path, new PayloadModel(type, payloads, rules.placeholders(), place), declared, rules, place);
        EventModel known = events.putIfAbsent(type, event);
        if (known == null) {
            if (drafts.containsKey(path) || !rules.onlyEmits(drafts.size())) {
                draft(path, place).add(event, place);
            }
        } else if (!known.path().equals(path)) {
            throw new DeclarationException(
                    place,
                    "is inherited by both " + known.path() + " and " + path,
                    "Choose one with @WsEvent(path = \"...\"), or remove @WsEvent and emit it by name.");
        }
    }

    private String pathOf(WsEvent declared, @Nullable String home, String place) {
        if (!declared.path().isEmpty()) {
            return rules.paths().declared(declared.path(), place);
        }
        if (home == null) {
            throw new DeclarationException(
                    place,
                    "has @WsEvent but belongs to no service",
                    "Move it into a @WsService class, or name one with @WsEvent(path = \"...\").");
        }
        return home;
    }

    private ServiceDraft draft(String path, String place) {
        ServiceDraft draft = drafts.get(path);
        if (draft == null) {
            throw new DeclarationException(
                    place,
                    "names the path " + path + ", where there is no service",
                    "Use one of " + drafts.keySet() + ".");
        }
        return draft;
    }
}
