package io.github.wscds.test;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.wscds.internal.client.ClientCodec;
import io.github.wscds.internal.contract.Contract;
import io.github.wscds.internal.contract.Standing;
import io.github.wscds.internal.dispatch.Router;
import io.github.wscds.internal.format.Formats;
import io.github.wscds.internal.identity.Callers;
import io.github.wscds.internal.identity.Login;
import io.github.wscds.internal.model.Placeholders;
import io.github.wscds.internal.model.ServiceModel;
import io.github.wscds.internal.transport.LinkListener;
import io.github.wscds.spi.WsFormat;
import java.security.Principal;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.http.HttpHeaders;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.util.Assert;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.util.UriComponentsBuilder;
import org.springframework.web.util.UriUtils;

/** Describes who connects, and how. */
public final class WsTestConnector {

    private final WsTester tester;
    private final ApplicationContext context;
    private final ServiceModel service;
    private final HttpHeaders headers = new HttpHeaders();
    private final Map<String, String> query = new LinkedHashMap<>();
    private @Nullable String user;
    private @Nullable List<String> roles;
    private @Nullable String tenant;
    private String format;
    private boolean inProcess;
    private Duration timeout = Duration.ofSeconds(10);

    WsTestConnector(WsTester tester, ServiceModel service) {
        this.tester = tester;
        this.context = tester.context();
        this.service = service;
        this.format = service.format();
        this.inProcess = !context.getEnvironment().containsProperty("local.server.port");
    }

    /** Logs in without a password. The roles are those that the application's {@code UserDetailsService} knows. */
    public WsTestConnector user(String name) {
        this.user = name;
        return this;
    }

    /** Gives the user these roles and no others. */
    public WsTestConnector roles(String... names) {
        this.roles = List.of(names);
        return this;
    }

    /** Puts the user into a tenant, without asking the application's resolver. */
    public WsTestConnector tenant(String name) {
        this.tenant = name;
        return this;
    }

    /** Sets the identifier, as {@code ?id=} does. */
    public WsTestConnector identifier(String identifier) {
        return query("id", identifier);
    }

    /** Sets a query parameter. */
    public WsTestConnector query(String name, String value) {
        query.put(name, value);
        return this;
    }

    /** Sets a handshake header. */
    public WsTestConnector header(String name, String value) {
        headers.set(name, value);
        return this;
    }

    /** Speaks another format than the service's own. Over a socket, that takes a format with a subprotocol. */
    public WsTestConnector format(String name) {
        this.format = Formats.canonical(name);
        return this;
    }

    /** Connects without a socket, and so without the servlet filters, even if the test has a port. */
    public WsTestConnector inProcess() {
        this.inProcess = true;
        return this;
    }

    /** Sets how long an expectation waits. The default is 10 s. */
    public WsTestConnector timeout(Duration patience) {
        this.timeout = patience;
        return this;
    }

    /** Connects. It fails if the handshake is refused. */
    public WsTestClient connect() {
        try {
            return open();
        } catch (ResponseStatusException refusal) {
            throw new AssertionError(
                    "The handshake at " + service.path() + " was refused with " + refusal.getStatusCode(), refusal);
        }
    }

    /** Expects the handshake to be refused, and returns its HTTP status. */
    public int expectRefusal() {
        try {
            open().close();
        } catch (ResponseStatusException refusal) {
            return refusal.getStatusCode().value();
        }
        throw new AssertionError("The handshake at " + service.path() + " was accepted");
    }

    Standing.Step start(Contract contract) {
        return Standing.start(contract, headers, query);
    }

    private WsTestClient open() {
        Assert.state(user != null || (tenant == null && roles == null), "A tenant or a role needs a user");
        Assert.state(tenant == null || context.getBean(Callers.class).hasTenants(), "The application has no tenants");
        Formats formats = context.getBean(Formats.class);
        WsFormat chosen = formats.get(format);
        ClientCodec codec = new ClientCodec(chosen, formats, context.getBean(Placeholders.class), service.path());
        Transcript transcript = new Transcript(codec);
        Principal principal = user == null ? null : tester.logins().user(user, roles, tenant);
        WsTestClient client = new WsTestClient(
                tester,
                inProcess ? local(principal, transcript) : socket(principal, chosen, transcript),
                codec,
                transcript,
                timeout);
        tester.clients().add(client);
        return client;
    }

    private Wire local(@Nullable Principal principal, Transcript transcript) {
        MockHttpServletRequest request = new MockHttpServletRequest("GET", service.path());
        headers.forEach(request::addHeader);
        request.addParameters(query);
        request.setUserPrincipal(principal);
        Runnable leave =
                context.getBean(Callers.class).security().enter(new Login(principal, Set.of(), principal, null));
        LinkListener server;
        try {
            server = context.getBean(Router.class).open(service.path(), request, format);
        } finally {
            leave.run();
        }
        return new LocalWire(server, transcript);
    }

    private Wire socket(@Nullable Principal principal, WsFormat chosen, Transcript transcript) {
        Assert.state(
                chosen.subprotocol() != null || format.equals(service.format()),
                () -> "A socket cannot ask for '" + format + "'. Use inProcess().");
        UriComponentsBuilder url = UriComponentsBuilder.fromUriString(
                        context.getEnvironment()
                                .resolvePlaceholders(
                                        "ws://127.0.0.1:${local.server.port}${server.servlet.context-path:}${spring.mvc.servlet.path:}"))
                .path(service.path());
        query.forEach((name, value) -> url.queryParam(UriUtils.encode(name, UTF_8), UriUtils.encode(value, UTF_8)));
        HttpHeaders sent = HttpHeaders.copyOf(headers);
        if (principal != null) {
            sent.set(Logins.HEADER, tester.logins().ticket(principal));
        }
        return new SocketWire(url.build(true).toUri(), sent, chosen.subprotocol(), timeout, transcript);
    }
}
