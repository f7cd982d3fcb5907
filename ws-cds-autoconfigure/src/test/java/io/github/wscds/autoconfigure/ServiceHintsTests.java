package io.github.wscds.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsService;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.aot.generate.DefaultGenerationContext;
import org.springframework.aot.generate.InMemoryGeneratedFiles;
import org.springframework.aot.generate.NameGenerator;
import org.springframework.aot.hint.predicate.RuntimeHintsPredicates;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.javapoet.ClassName;

class ServiceHintsTests {

    @Test
    void handlersTheirPayloadsAndEventsAreRegistered() throws NoSuchMethodException {
        DefaultListableBeanFactory beans = new DefaultListableBeanFactory();
        beans.registerBeanDefinition("orders", new RootBeanDefinition(Orders.class));
        DefaultGenerationContext generation = new DefaultGenerationContext(
                new NameGenerator(ClassName.get("test", "Application")), new InMemoryGeneratedFiles());
        new ServiceHints().processAheadOfTime(beans).applyTo(generation, null);
        assertThat(generation.getRuntimeHints())
                .matches(RuntimeHintsPredicates.reflection()
                        .onMethodInvocation(Orders.class.getDeclaredMethod("place", List.class)))
                .matches(RuntimeHintsPredicates.reflection().onType(Orders.Line.class))
                .matches(RuntimeHintsPredicates.reflection().onType(Orders.Placed.class))
                .matches(RuntimeHintsPredicates.resource().forResource("io/github/wscds/internal/recovery/stream.lua"));
    }

    @WsService
    static class Orders {

        record Line(int count) {}

        @WsEvent
        record Placed(int lines) {}

        @WsEvent
        void place(List<Line> lines) {}
    }
}
