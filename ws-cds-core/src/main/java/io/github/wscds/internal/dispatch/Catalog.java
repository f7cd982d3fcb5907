package io.github.wscds.internal.dispatch;

import static java.util.Objects.requireNonNull;

import io.github.wscds.internal.contract.Contract;
import io.github.wscds.internal.dispatch.admission.Gate;
import io.github.wscds.internal.dispatch.service.Service;
import io.github.wscds.internal.dispatch.service.Services;
import io.github.wscds.internal.identity.Login;
import io.github.wscds.internal.identity.Security;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.function.Predicate;
import org.springframework.web.server.ResponseStatusException;

/** The contracts of an application's services. */
public final class Catalog {

    private final Services services;
    private final Security security;

    public Catalog(Services services, Security security) {
        this.services = services;
        this.security = security;
    }

    public List<Contract> all() {
        return contracts(service -> true);
    }

    /** Returns those of the services that the user of a request may connect to. */
    public List<Contract> usableBy(HttpServletRequest request) {
        Login login = security.login(request);
        return contracts(service -> {
            try {
                Gate.authorize(service.model().requires(), login);
                return security.permits(login, service.path(), request.getRemoteAddr());
            } catch (ResponseStatusException refusal) {
                return false;
            }
        });
    }

    private List<Contract> contracts(Predicate<Service> filter) {
        return services.paths().stream()
                .sorted()
                .map(path -> requireNonNull(services.service(path)))
                .filter(filter)
                .map(service -> service.terms().contract().get())
                .toList();
    }
}
