package io.github.wscds.internal.dispatch.conversation;

import io.github.wscds.internal.dispatch.admission.Gate;
import io.github.wscds.internal.facade.Emitter;
import io.github.wscds.internal.format.Formats;
import io.github.wscds.internal.format.Payloads;
import io.github.wscds.internal.handler.HandlerFactory;
import io.github.wscds.internal.identity.Callers;
import io.github.wscds.internal.recovery.History;
import org.springframework.context.ApplicationContext;

/** What the conversations of all services share. */
public record Collaborators(
        Callers callers,
        Emitter emitter,
        Formats formats,
        HandlerFactory handlers,
        ApplicationContext application,
        Gate gate,
        Contexts contexts,
        Failures failures,
        History history) {

    Payloads payloads() {
        return formats.payloads();
    }
}
