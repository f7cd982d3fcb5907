package io.github.wscds.autoconfigure;

import io.github.wscds.internal.model.DeclarationException;
import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;

/** Shows a wrong declaration as a description and an action, without a stack trace. */
final class DeclarationFailureAnalyzer extends AbstractFailureAnalyzer<DeclarationException> {

    @Override
    protected FailureAnalysis analyze(Throwable failure, DeclarationException cause) {
        return new FailureAnalysis(cause.problem(), cause.remedy(), cause);
    }
}
