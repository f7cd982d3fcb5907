package io.github.wscds.test;

import io.github.wscds.internal.model.ModelSource;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.springframework.context.ApplicationContext;

/** Connects to the services of the application under test. {@link AutoConfigureWsTester} provides it. */
public final class WsTester {

    private final ApplicationContext context;
    private final Logins logins;
    private final List<WsTestClient> clients = new CopyOnWriteArrayList<>();

    WsTester(ApplicationContext context, Logins logins) {
        this.context = context;
        this.logins = logins;
    }

    /** Begins to describe a connection to the service at a relative or absolute path. */
    public WsTestConnector to(String path) {
        return new WsTestConnector(
                this, context.getBean(ModelSource.class).get().service(path));
    }

    /** Begins to describe a run of the contracts of all services. */
    public WsContractRunner contracts() {
        return new WsContractRunner(this);
    }

    ApplicationContext context() {
        return context;
    }

    Logins logins() {
        return logins;
    }

    List<WsTestClient> clients() {
        return clients;
    }

    void closeAll() {
        clients.forEach(WsTestClient::close);
    }
}
