package io.github.wscds.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.github.wscds.Operator;
import io.github.wscds.WsCall;
import io.github.wscds.WsInterceptor;
import io.github.wscds.annotation.CloudEvents;
import io.github.wscds.annotation.Pcp;
import io.github.wscds.annotation.WsBroadcast;
import io.github.wscds.annotation.WsContext;
import io.github.wscds.annotation.WsContract;
import io.github.wscds.annotation.WsCurrentUser;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsExceptionHandler;
import io.github.wscds.annotation.WsIntercept;
import io.github.wscds.annotation.WsOperator;
import io.github.wscds.annotation.WsRateLimit;
import io.github.wscds.annotation.WsRawEndpoint;
import io.github.wscds.annotation.WsRecovery;
import io.github.wscds.annotation.WsRole;
import io.github.wscds.annotation.WsService;
import io.github.wscds.autoconfigure.stray.Stray;
import jakarta.servlet.http.HttpServletRequest;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.aop.framework.autoproxy.BeanNameAutoProxyCreator;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.context.annotation.Import;

/** Each wrong declaration stops startup with the bean, the member and the remedy. */
class DeclarationTests {

    private final WebApplicationContextRunner runner = new WebApplicationContextRunner()
            .withConfiguration(AutoConfigurations.of(WsCdsAutoConfiguration.class, WsCdsServerAutoConfiguration.class));

    static Stream<Arguments> mistakes() {
        return Stream.of(
                arguments(TwoHandlers.class, "second()", "as does: Method first()", "rename it"),
                arguments(TwoEvents.class, "Type ", "declares 'same'", "rename it"),
                arguments(PrivateHandler.class, "hidden()", "private or static", "package-private"),
                arguments(LateConnect.class, "wsConnect()", "asynchronous", "may block"),
                arguments(UnknownTrigger.class, "Bean", "unknown trigger 'og'", "[go]"),
                arguments(Island.class, "Bean", "cannot reach the states [island]", "Add a transition"),
                arguments(Unruled.class, "Bean", "when clients may send [stop]", "any state"),
                arguments(BadFormula.class, "Bean", "'mesage' is none of", "formula"),
                arguments(NoSchemaFile.class, "go()", "classpath:none.json", "JSON Schema"),
                arguments(MisspeltGuard.class, "Bean", "a field that its trigger lacks", "[limit]"),
                arguments(ReservedName.class, "wsError()", "reserved", "Choose a name"),
                arguments(VoidBroadcast.class, "say()", "returns nothing", "Return the payload"),
                arguments(BroadcastAlone.class, "say()", "not a handler", "Add @WsEvent"),
                arguments(RoleAsAccessRule.class, "purge()", "broadcasts nothing", "@PreAuthorize"),
                arguments(RoleOnService.class, "Bean", "filter annotation on the service", "requires"),
                arguments(NoValues.class, "Type Notice", "@WsRole without values", "@WsRole(\"a\")"),
                arguments(ValuesOnComponent.class, "'room'", "@WsContext.Exclude with values", "Remove the values"),
                arguments(FlagOfText.class, "'user'", "not a boolean", "@WsUser"),
                arguments(NotARecord.class, "Type Notice", "not a record", "Make it a record"),
                arguments(TwoOperators.class, "Bean", "several operators", "Operator.AND"),
                arguments(Homeless.class, "lost()", "belongs to no service", "path"),
                arguments(
                        WrongMixin.class, "lost()", "/ws/nowhere, where there is no service", "Use one of [/ws/plain]"),
                arguments(BadPath.class, "Bean", "cannot be served", "letters"),
                arguments(BadFormat.class, "Bean", "unknown format 'xml'", "json"),
                arguments(
                        NeedsSecurity.class, "Bean", "Spring Security is not present", "spring-boot-starter-security"),
                arguments(AnyAndRole.class, "Bean", "beside \"any\"", "alone"),
                arguments(Disagrees.class, "Bean", "differs from it in @WsOperator", "one of them only"),
                arguments(KeptAndNot.class, "Bean", "differs from it in @WsRecovery", "one of them only"),
                arguments(IllegalExtension.class, "'traceId'", "not an attribute name", "@CloudEvents.Attribute"),
                arguments(IllegalModelled.class, "'traceId'", "not an attribute name", "@CloudEvents.Attribute"),
                arguments(IllegalSource.class, "Type Notice", "must be a URI", "Correct it"),
                arguments(Sourceless.class, "Type Notice", "without a source", "sideEffectSource"),
                arguments(TwoBodies.class, "'second'", "second source", "Keep one"),
                arguments(TwoClaims.class, "second()", "claims the action 'A'", "its own"),
                arguments(NoCallbacks.class, "Bean", "no callbacks", "WsRawHandler"),
                arguments(ImpossibleCost.class, "dear()", "no message can pass", "capacity"),
                arguments(BadTimeout.class, "slow()", "duration 'soon'", "10s"),
                arguments(InterceptsWithABean.class, "Bean", "already applies to all services", "@WsIntercept"),
                arguments(CatchesNothing.class, "on()", "exactly one exception", "Take the exception"),
                arguments(ServletParameter.class, "read()", "HttpServletRequest", "WsHandshake"));
    }

    @ParameterizedTest
    @MethodSource("mistakes")
    void aWrongDeclarationStopsStartup(Class<?> type, String member, String problem, String remedy) {
        runner.withBean("plain", Plain.class).withBean("culprit", type).run(context -> {
            FailureAnalysis analysis = new DeclarationFailureAnalyzer().analyze(context.getStartupFailure());
            assertThat(analysis.getDescription()).contains("'culprit'", type.getName(), member, problem);
            assertThat(analysis.getAction()).contains(remedy);
        });
    }

    @Test
    void aRecordOutsideAnyBeanIsCheckedAtStartup() {
        runner.withInitializer(context -> AutoConfigurationPackages.register(
                        (BeanDefinitionRegistry) context.getBeanFactory(), Stray.class.getPackageName()))
                .run(context ->
                        assertThat(context).getFailure().hasMessageContainingAll(Stray.class.getName(), "/ws/typo"));
    }

    @Test
    void aHandlerThatItsProxyCannotReachStopsStartup() {
        runner.withBean("culprit", Proxied.class)
                .withBean(BeanNameAutoProxyCreator.class, () -> proxies(false))
                .run(context -> assertThat(context)
                        .getFailure()
                        .hasMessageContainingAll("'culprit'", "sealed()", "proxy-target-class"));
        runner.withBean("culprit", Proxied.class)
                .withBean(BeanNameAutoProxyCreator.class, () -> proxies(true))
                .run(context -> assertThat(context)
                        .getFailure()
                        .hasMessageContainingAll("'culprit'", "sealed()", "Remove 'final'"));
    }

    private static BeanNameAutoProxyCreator proxies(boolean ofClass) {
        BeanNameAutoProxyCreator creator = new BeanNameAutoProxyCreator();
        creator.setBeanNames("culprit");
        creator.setProxyTargetClass(ofClass);
        return creator;
    }

    @WsService
    @WsOperator(include = Operator.OR)
    static class Plain {}

    @WsService
    static class TwoHandlers {
        @WsEvent("same")
        void first() {}

        @WsEvent("same")
        void second() {}
    }

    @WsService
    static class TwoEvents {
        @WsEvent("same")
        record First() {}

        @WsEvent("same")
        record Second() {}
    }

    @WsService
    static class PrivateHandler {
        @WsEvent
        private void hidden() {}
    }

    @WsService
    static class ReservedName {
        @WsEvent
        void wsError() {}
    }

    @WsService
    static class VoidBroadcast {
        @WsEvent
        @WsBroadcast("said")
        void say() {}
    }

    @WsService
    static class BroadcastAlone {
        @WsBroadcast("said")
        int say() {
            return 1;
        }
    }

    @WsService
    static class RoleAsAccessRule {
        @WsEvent
        @WsRole("admin")
        void purge() {}
    }

    @WsService
    @WsRole("admin")
    static class RoleOnService {}

    @WsService
    static class NoValues {
        @WsEvent
        @WsRole
        record Notice() {}
    }

    @WsService
    static class ValuesOnComponent {
        @WsEvent
        record Notice(@WsContext.Exclude("a") String room) {}
    }

    @WsService
    static class FlagOfText {
        @WsEvent
        record Notice(@WsCurrentUser String user) {}
    }

    @WsService
    static class NotARecord {
        @WsEvent
        static class Notice {}
    }

    @WsService
    @WsOperator(include = {Operator.AND, Operator.OR})
    static class TwoOperators {}

    static class Homeless {
        @WsEvent
        void lost() {}
    }

    static class WrongMixin {
        @WsEvent(path = "nowhere")
        void lost() {}
    }

    @WsService(path = "a b")
    static class BadPath {}

    @WsService(format = "xml")
    static class BadFormat {}

    @WsService(requires = "user")
    static class NeedsSecurity {}

    @WsService(requires = {"any", "admin"})
    static class AnyAndRole {}

    @WsService(path = "plain")
    @WsOperator(include = Operator.AND)
    static class Disagrees {}

    @WsService
    static class ServletParameter {
        @WsEvent
        void read(HttpServletRequest request) {}
    }

    @WsService
    static class Proxied implements Runnable {
        @Override
        public void run() {}

        @WsEvent
        final void sealed() {}
    }

    @WsService
    static class IllegalExtension {
        @WsEvent
        record Notice(@CloudEvents.Attribute String traceId) {}
    }

    @WsService
    static class IllegalModelled {
        @WsEvent
        record Notice(String specversion, String traceId) {}
    }

    @WsService
    static class IllegalSource {
        @WsEvent
        @CloudEvents(source = "a b")
        record Notice() {}
    }

    @WsService
    static class Sourceless {
        @WsEvent
        @Pcp.SideEffect
        record Notice(String source) {}
    }

    @WsService
    static class TwoBodies {
        @WsEvent
        record Notice(@Pcp.Body String first, @Pcp.Body String second) {}
    }

    @WsService
    static class TwoClaims {
        @WsEvent
        @Pcp(action = "A")
        void first() {}

        @WsEvent
        @Pcp(action = "A")
        void second() {}
    }

    @WsRawEndpoint(path = "raw")
    static class NoCallbacks {}

    @WsService
    static class ImpossibleCost {
        @WsEvent
        @WsRateLimit(capacity = 1, cost = 2)
        void dear() {}
    }

    @WsService
    static class BadTimeout {
        @WsEvent(timeout = "soon")
        void slow() {}
    }

    @WsService
    @WsIntercept(InterceptsWithABean.class)
    static class InterceptsWithABean implements WsInterceptor {
        @Override
        public Object intercept(WsCall call, Chain chain) throws Exception {
            return chain.proceed();
        }
    }

    @WsService
    static class CatchesNothing {
        @WsExceptionHandler
        void on(String text) {}
    }

    @WsService
    static class LateConnect {

        @WsEvent
        CompletionStage<Void> wsConnect() {
            return new CompletableFuture<>();
        }
    }

    static class Goes {

        @WsEvent
        void go() {}
    }

    @WsService
    @WsContract(transitions = @WsContract.Transition(on = "og"))
    static class UnknownTrigger extends Goes {}

    @WsService
    @WsContract(transitions = @WsContract.Transition(from = "island", on = "go"))
    static class Island extends Goes {}

    @WsService
    @WsContract(transitions = @WsContract.Transition(on = "go"))
    static class Unruled extends Goes {

        @WsEvent
        void stop() {}
    }

    @WsService
    @WsContract(invariants = "mesage.type != null")
    static class BadFormula {}

    @WsService
    @WsContract
    static class NoSchemaFile {

        @WsEvent
        @WsContract.Schema("classpath:none.json")
        void go() {}
    }

    @WsService
    @WsContract(transitions = @WsContract.Transition(on = "go", guard = "message.payload.limt < 9"))
    static class MisspeltGuard {

        @WsEvent
        void go(int limit) {}
    }

    @WsService(path = "kept")
    @WsRecovery
    @Import(KeptAndNot.Other.class)
    static class KeptAndNot {

        @WsService(path = "kept")
        @WsRecovery(false)
        static class Other {}
    }
}
