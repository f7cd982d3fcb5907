package io.github.wscds.starter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.github.wscds.WsFacade;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.ApplicationContext;

@SpringBootTest
class MockServletTests {

    @Test
    void theStarterStartsWithoutAServerAndLeavesBootsExecutorInPlace(ApplicationContext context) {
        assertThatCode(() -> context.getBean(WsFacade.class).emit(new ChatService.Received("a", "hi")))
                .doesNotThrowAnyException();
        assertThat(context.getBeanNamesForType(Executor.class)).containsExactly("applicationTaskExecutor");
    }
}
